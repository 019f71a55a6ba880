import { addComment, branchMoved, emitPull } from '../activity.js';
import type { Files } from '../bare-repository.js';
import { addReply, addReview, type CommentInput } from '../routes/reviews.js';
import type { CheckRun, IssueComment, PullRecord, Review, ReviewComment, State } from '../state.js';
import type { Repository } from './repository.js';

const SUGGESTION = /^(`{3,})suggestion\r?\n([\s\S]*?)^\1`*\s*$/m;

/** What people do to a pull request. Each action ends when the App has answered its webhook. */
export class PullRequest {
  constructor(
    private readonly state: State,
    readonly repository: Repository,
    readonly record: PullRecord,
  ) {}

  get number(): number {
    return this.record.number;
  }

  get headSha(): string {
    return this.record.head.sha;
  }

  get comments(): IssueComment[] {
    return this.record.comments;
  }

  /** The App's comments in the conversation. */
  get appComments(): IssueComment[] {
    return this.comments.filter(({ author }) => author === this.state.app.login);
  }

  get reviews(): Review[] {
    return this.record.reviews;
  }

  get reviewComments(): ReviewComment[] {
    return this.record.reviewComments;
  }

  /** The check runs on the current head, oldest first. */
  get checkRuns(): CheckRun[] {
    return this.repository.checkRuns(this.headSha);
  }

  waitForCheck(after?: CheckRun): Promise<CheckRun> {
    return this.repository.waitForCheck(this.headSha, after);
  }

  read(path: string): string | undefined {
    return this.repository.git.read(this.headSha, path)?.toString();
  }

  push(files: Files): Promise<string> {
    return this.commitOn(this.headSha, files);
  }

  /** Replaces the branch with one commit on the tip of the base. */
  forcePush(files: Files): Promise<string> {
    return this.commitOn(this.fetchBase(), files);
  }

  /** Squashes the branch onto the tip of the base. */
  rebase(): Promise<string> {
    const { repository, ref } = this.record.head;
    const sha = repository.git.merge(this.fetchBase(), this.headSha, 'squash');
    repository.git.setRef(`refs/heads/${ref}`, sha);
    return this.moved(sha);
  }

  async comment(body: string, author = this.record.author): Promise<IssueComment> {
    const { comment, delivered } = addComment(this.state, this.record, author, body);
    await delivered;
    return comment;
  }

  commentInline(comment: CommentInput, author = this.record.author): void {
    addReview(this.state, this.record, author, { event: 'COMMENT', comments: [comment] });
  }

  reply(thread: ReviewComment, body: string, author = this.record.author): ReviewComment {
    return addReply(this.state, this.record, author, thread.id, body);
  }

  resolveThread(thread: ReviewComment, by = this.record.author): void {
    thread.resolvedBy = by;
  }

  /** Presses "Commit suggestion", and throws where GitHub disables that button. */
  async applySuggestion({ body, path, line, startLine, side, outdated }: ReviewComment): Promise<string> {
    const suggested = SUGGESTION.exec(body)?.[2];
    if (suggested === undefined || line === undefined) throw new Error('The comment has no suggestion');
    if (side === 'LEFT') throw new Error('A suggestion cannot be applied to deleted lines');
    if (outdated) throw new Error('An outdated suggestion cannot be applied');
    if (this.record.state === 'closed') throw new Error('A suggestion cannot be applied to a closed pull request');
    const before = this.read(path) ?? '';
    const lines = before.split(/(?<=\n)/);
    const ending = /\r?\n$/.exec(lines[line - 1] ?? '')?.[0] ?? '';
    const replacement = suggested.replace(/\r?\n/g, ending || '\n').replace(/\r?\n$/, ending);
    const after = [...lines.slice(0, (startLine ?? line) - 1), replacement, ...lines.slice(line)].join('');
    if (after === before) throw new Error('The suggestion changes nothing');
    return this.push({ [path]: after });
  }

  markReady(): Promise<void> {
    this.record.draft = false;
    return this.emit('ready_for_review');
  }

  retarget(branch: string): Promise<void> {
    const { ref, sha } = this.record.base;
    this.record.base = { ref: branch, sha: this.repository.tip(branch) };
    return this.emit('edited', { changes: { base: { ref: { from: ref }, sha: { from: sha } } } });
  }

  retitle(title: string): Promise<void> {
    const from = this.record.title;
    this.record.title = title;
    return this.emit('edited', { changes: { title: { from } } });
  }

  lock(): Promise<void> {
    this.record.locked = true;
    return this.emit('locked');
  }

  close(): Promise<void> {
    this.record.state = 'closed';
    return this.emit('closed');
  }

  reopen(): Promise<void> {
    this.record.state = 'open';
    return this.emit('reopened');
  }

  merge(): Promise<void> {
    const { git } = this.repository;
    const { base } = this.record;
    base.sha = this.repository.tip(base.ref);
    git.setRef(`refs/heads/${base.ref}`, git.merge(base.sha, this.headSha, 'merge'));
    this.record.merged = true;
    return this.close();
  }

  private emit(action: string, fields?: object): Promise<void> {
    return emitPull(this.state, this.record, action, this.record.author, fields);
  }

  private fetchBase(): string {
    const { base, head, repository } = this.record;
    base.sha = this.repository.tip(base.ref);
    if (head.repository !== repository) {
      head.repository.git.copyFrom(repository.git.folder, base.sha, `refs/heads/${base.ref}`);
    }
    return base.sha;
  }

  private commitOn(parent: string, files: Files): Promise<string> {
    const { repository, ref } = this.record.head;
    return this.moved(repository.git.commit(`refs/heads/${ref}`, parent, files, 'Update the change'));
  }

  private async moved(sha: string): Promise<string> {
    const { head, author } = this.record;
    await branchMoved(this.state, head.repository, head.ref, sha, author);
    return sha;
  }
}
