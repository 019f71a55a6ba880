import { join } from 'node:path';
import { addPull, branchMoved, emit } from '../activity.js';
import { BareRepository, type Files } from '../bare-repository.js';
import { type CheckRun, fullName, type RepositoryRecord, type Role, type State } from '../state.js';
import { checkRunView, checkSuiteView } from '../views.js';
import { PullRequest } from './pull-request.js';
import { waitFor } from './wait.js';

/** Has write access to every repository. */
export const MAINTAINER = 'maintainer';
/** Opens pull requests unless a test names someone else, and has no role. */
export const AUTHOR = 'author';

export interface PullOptions {
  /** Committed to a new branch off the base. Leave out to open a pull request from an existing `branch`. */
  files?: Files;
  branch?: string;
  base?: string;
  title?: string;
  author?: string;
  draft?: boolean;
  /** From the author's fork, where the App is not installed. */
  fork?: boolean;
}

export interface MergeGroup {
  head_sha: string;
  head_ref: string;
  base_sha: string;
  base_ref: string;
}

export class Repository {
  readonly record: RepositoryRecord;

  constructor(
    private readonly state: State,
    fields: Pick<RepositoryRecord, 'owner' | 'name' | 'private' | 'installation' | 'parent'>,
  ) {
    const id = state.nextId();
    const git = new BareRepository(join(state.folder, `${id}.git`));
    const collaborators = new Map<string, Role>([[MAINTAINER, 'write']]);
    this.record = { ...fields, id, git, collaborators, protectedBranches: new Set(), pulls: [], checkRuns: [] };
    state.repositories.push(this.record);
  }

  get fullName(): string {
    return fullName(this.record);
  }

  get git(): BareRepository {
    return this.record.git;
  }

  /** Every pull request, those that the App opened included. */
  get pulls(): PullRequest[] {
    return this.record.pulls.map((pull) => new PullRequest(this.state, this, pull));
  }

  tip(branch = 'main'): string {
    const sha = this.git.resolve(`refs/heads/${branch}`);
    if (!sha) throw new Error(`${this.fullName} has no branch ${branch}`);
    return sha;
  }

  /** Commits to a branch. A new branch starts from `main`. */
  async push(branch: string, files: Files): Promise<string> {
    const ref = `refs/heads/${branch}`;
    const sha = this.git.commit(ref, this.git.resolve(ref) ?? this.tip(), files, `Change ${branch}`);
    await branchMoved(this.state, this.record, branch, sha, MAINTAINER);
    return sha;
  }

  /** Points a branch at a commit of a repository on this disk. */
  async pushFrom(folder: string, commit: string, branch: string): Promise<void> {
    this.git.copyFrom(folder, commit, `refs/heads/${branch}`);
    await branchMoved(this.state, this.record, branch, this.tip(branch), MAINTAINER);
  }

  async openPullRequest(options: PullOptions): Promise<PullRequest> {
    const { files, base = 'main', author = AUTHOR, draft = false, title = 'A change' } = options;
    const ref = options.branch ?? `change-${this.record.pulls.length + 1}`;
    const source = options.fork ? this.forkOf(author, base) : this.record;
    if (files) source.git.commit(`refs/heads/${ref}`, this.tip(base), files, title);
    const fields = { title, body: '', author, draft, base, head: { repository: source, ref } };
    const { pull, delivered } = addPull(this.state, this.record, fields);
    await delivered;
    return new PullRequest(this.state, this, pull);
  }

  /** Queues a pull request for merging, on top of its base or of the group ahead of it. */
  async enqueue(pull: PullRequest, ahead?: MergeGroup): Promise<MergeGroup> {
    const base = pull.record.base.ref;
    const base_sha = ahead?.head_sha ?? this.tip(base);
    const head_ref = `refs/heads/gh-readonly-queue/${base}/pr-${pull.number}-${base_sha}`;
    const head_sha = this.git.merge(base_sha, pull.headSha, 'merge');
    this.git.setRef(head_ref, head_sha);
    const merge_group = { head_sha, head_ref, base_sha, base_ref: `refs/heads/${base}` };
    await emit(this.state, this.record, 'merge_group', MAINTAINER, { action: 'checks_requested', merge_group });
    return merge_group;
  }

  async dequeue(merge_group: MergeGroup): Promise<void> {
    this.git.run(['update-ref', '-d', merge_group.head_ref]);
    const payload = { action: 'destroyed', reason: 'dequeued', merge_group };
    await emit(this.state, this.record, 'merge_group', MAINTAINER, payload);
  }

  /** Oldest first. */
  checkRuns(sha?: string): CheckRun[] {
    return this.record.checkRuns.filter((run) => sha === undefined || run.head_sha === sha);
  }

  /** Waits until the newest check run on a commit is complete, and newer than `after`. */
  waitForCheck(sha: string, after?: CheckRun): Promise<CheckRun> {
    const refusals = () =>
      this.state.requests.flatMap(({ operation, refusal }) => (refusal ? [operation, refusal] : []));
    return waitFor(
      () => `a check on ${sha}. Refused so far: ${JSON.stringify(refusals())}`,
      () => {
        const run = this.checkRuns(sha).at(-1);
        return run?.status === 'completed' && run.id > (after?.id ?? 0) && run;
      },
    );
  }

  rerun(run: CheckRun, sender = MAINTAINER): Promise<void> {
    const check_run = checkRunView(this.state, this.record, run);
    return emit(this.state, this.record, 'check_run', sender, { action: 'rerequested', check_run });
  }

  rerunAll(sha: string, sender = MAINTAINER): Promise<void> {
    const check_suite = checkSuiteView(this.state, this.record, sha);
    return emit(this.state, this.record, 'check_suite', sender, { action: 'rerequested', check_suite });
  }

  /** Presses a button that the check run offers. */
  async press(run: CheckRun, identifier: string, sender = MAINTAINER): Promise<void> {
    if (!run.actions.some((action) => action.identifier === identifier)) throw new Error(`No button ${identifier}`);
    const check_run = checkRunView(this.state, this.record, run);
    const payload = { action: 'requested_action', check_run, requested_action: { identifier } };
    await emit(this.state, this.record, 'check_run', sender, payload);
  }

  private forkOf(owner: string, branch: string): RepositoryRecord {
    const { name, private: hidden } = this.record;
    const fork =
      this.state.findRepository(owner, name) ??
      new Repository(this.state, { owner, name, private: hidden, parent: this.record }).record;
    fork.git.copyFrom(this.git.folder, this.tip(branch), `refs/heads/${branch}`);
    return fork;
  }
}
