import { type ChangedFile, changedFiles, shiftOf } from './diff.js';
import { unprocessable } from './http.js';
import { now, type PullRecord, type RepositoryRecord, type State } from './state.js';
import { commentView, issueView, pullView, repositoryView, userView } from './views.js';

// What happens on GitHub whether a person or the App causes it, with the events that follow.

export async function emit(state: State, repository: RepositoryRecord, name: string, sender: string, fields: object) {
  const { installation } = repository;
  if (installation?.status !== 'active') return;
  await state.webhooks.emit(name, {
    ...fields,
    repository: repositoryView(state, repository),
    installation: { id: installation.id },
    sender: userView(sender),
  });
}

export function emitPull(state: State, pull: PullRecord, action: string, sender: string, fields = {}): Promise<void> {
  pull.updatedAt = now();
  const payload = { action, number: pull.number, pull_request: pullView(state, pull), ...fields };
  return emit(state, pull.repository, 'pull_request', sender, payload);
}

export function addComment(state: State, pull: PullRecord, author: string, body: string) {
  const comment = state.newComment(author, body);
  pull.comments.push(comment);
  const payload = { action: 'created', issue: issueView(state, pull), comment: commentView(state, pull, comment) };
  return { comment, delivered: emit(state, pull.repository, 'issue_comment', author, payload) };
}

export interface NewPull {
  title: string;
  body: string;
  author: string;
  draft: boolean;
  base: string;
  head: { repository: RepositoryRecord; ref: string };
}

export function addPull(state: State, repository: RepositoryRecord, { base, head, ...fields }: NewPull) {
  const baseSha = repository.git.resolve(`refs/heads/${base}`);
  const headSha = head.repository.git.resolve(`refs/heads/${head.ref}`);
  if (!baseSha || !headSha) throw unprocessable(`${baseSha ? 'head' : 'base'} is not a branch`);
  if (pullsFrom(state, head.repository, head.ref).some((pull) => pull.base.ref === base)) {
    throw unprocessable(`A pull request already exists for ${head.repository.owner}:${head.ref}.`);
  }
  if (repository.git.isAncestor(headSha, baseSha)) throw unprocessable(`No commits between ${base} and ${head.ref}`);
  const pull: PullRecord = {
    ...fields,
    id: state.nextId(),
    number: repository.pulls.length + 1,
    repository,
    state: 'open',
    merged: false,
    locked: false,
    updatedAt: now(),
    base: { ref: base, sha: baseSha },
    head: { ...head, sha: headSha },
    comments: [],
    reviews: [],
    reviewComments: [],
  };
  repository.pulls.push(pull);
  publishHead(pull);
  return { pull, delivered: emitPull(state, pull, 'opened', pull.author) };
}

/** Brings the pull requests from a branch up to date with it. Those into the branch get no event. */
export async function branchMoved(
  state: State,
  repository: RepositoryRecord,
  ref: string,
  sha: string,
  sender: string,
) {
  const deliveries = pullsFrom(state, repository, ref).map((pull) => {
    const before = pull.head.sha;
    pull.head.sha = sha;
    publishHead(pull);
    moveComments(pull, before);
    return emitPull(state, pull, 'synchronize', sender, { before, after: sha });
  });
  await Promise.all(deliveries);
}

/** The three-dot diff that the pull request shows at one of its commits. */
export function pullFiles(pull: PullRecord, commit = pull.head.sha): ChangedFile[] {
  const { git } = pull.repository;
  const mergeBase = git.mergeBase(pull.merged ? pull.base.sha : `refs/heads/${pull.base.ref}`, commit);
  return mergeBase ? changedFiles(git, mergeBase, commit) : [];
}

export function pullCommits(pull: PullRecord): string[] {
  const base = pull.merged ? pull.base.sha : `refs/heads/${pull.base.ref}`;
  return pull.repository.git.run(['rev-list', pull.head.sha, `^${base}`]).split('\n');
}

function pullsFrom(state: State, repository: RepositoryRecord, ref: string): PullRecord[] {
  return state.repositories
    .flatMap(({ pulls }) => pulls)
    .filter((pull) => pull.state === 'open' && pull.head.repository === repository && pull.head.ref === ref);
}

function publishHead({ repository, head, number }: PullRecord): void {
  const ref = `refs/pull/${number}/head`;
  if (head.repository === repository) repository.git.setRef(ref, head.sha);
  else repository.git.copyFrom(head.repository.git.folder, head.sha, ref);
}

function moveComments(pull: PullRecord, before: string): void {
  for (const comment of pull.reviewComments) {
    if (comment.outdated || comment.line === undefined) continue;
    if (comment.side === 'LEFT') {
      // A deleted line has no place in the head, so any edit of its file is taken to outdate the comment.
      comment.outdated = pull.repository.git.run(['diff', '--raw', before, pull.head.sha, '--', comment.path]) !== '';
      continue;
    }
    const range = { path: comment.path, first: comment.startLine ?? comment.line, last: comment.line };
    const shift = shiftOf(pull.repository.git, before, pull.head.sha, range);
    comment.outdated = shift === undefined;
    comment.line += shift ?? 0;
    if (comment.startLine !== undefined) comment.startLine += shift ?? 0;
  }
}
