import { branchMoved } from './activity.js';
import { authorise } from './auth.js';
import type { Files } from './bare-repository.js';
import { found } from './http.js';
import { fullName, type IssueComment, type PullRecord, type ReviewComment, type State, type Token } from './state.js';
import { pullUrl } from './views.js';

export class TypedError extends Error {
  constructor(
    readonly type: string,
    message: string,
  ) {
    super(message);
  }
}

interface CommitInput {
  branch: { repositoryNameWithOwner?: string; branchName?: string };
  message: { headline: string; body?: string };
  expectedHeadOid: string;
  fileChanges?: { additions?: { path: string; contents: string }[]; deletions?: { path: string }[] };
}

function connection<Node>(all: Node[]) {
  return ({ first, last, after }: { first?: number; last?: number; after?: string }) => {
    const size = first ?? last;
    if (size == null)
      throw new TypedError('MISSING_PAGINATION_BOUNDARIES', 'You must provide a `first` or `last` value');
    if (size < 1 || size > 100)
      throw new TypedError('EXCESSIVE_PAGINATION', '`first` and `last` must be from 1 to 100');
    const start = first ? Number(after ?? 0) : Math.max(all.length - size, 0);
    const nodes = all.slice(start, start + size);
    const end = start + nodes.length;
    return {
      nodes,
      edges: nodes.map((node, index) => ({ node, cursor: String(start + index + 1) })),
      totalCount: all.length,
      pageInfo: {
        hasNextPage: end < all.length,
        hasPreviousPage: start > 0,
        endCursor: nodes.length ? String(end) : null,
      },
    };
  };
}

/** Here a bot's login has no `[bot]` suffix, except in fields whose type can only be a user. */
function actor(login: string) {
  return { __typename: login.endsWith('[bot]') ? 'Bot' : 'User', login: login.replace(/\[bot]$/, '') };
}

function commentNode(state: State, pull: PullRecord, comment: IssueComment | ReviewComment) {
  const inline = 'path' in comment;
  return {
    __typename: inline ? 'PullRequestReviewComment' : 'IssueComment',
    id: `${inline ? 'PRRC' : 'IC'}_${comment.id}`,
    databaseId: comment.id,
    fullDatabaseId: String(comment.id),
    url: `${pullUrl(state, pull)}#${inline ? 'discussion_r' : 'issuecomment-'}${comment.id}`,
    body: comment.body,
    createdAt: comment.createdAt,
    author: actor(comment.author),
    viewerDidAuthor: comment.author === state.app.login,
    isMinimized: comment.minimized,
    ...(inline && { path: comment.path, outdated: comment.outdated }),
  };
}

function threadNode(state: State, pull: PullRecord, first: ReviewComment) {
  const comments = pull.reviewComments.filter((comment) => comment === first || comment.replyTo === first.id);
  return {
    id: `PRRT_${first.id}`,
    path: first.path,
    line: first.outdated ? null : first.line,
    diffSide: first.side,
    isOutdated: first.outdated,
    isResolved: first.resolvedBy !== undefined,
    resolvedBy: first.resolvedBy ? { login: first.resolvedBy } : null,
    comments: connection(comments.map((comment) => commentNode(state, pull, comment))),
  };
}

function pullNode(state: State, pull: PullRecord) {
  const threads = pull.reviewComments.filter(({ replyTo }) => replyTo === undefined);
  return {
    id: `PR_${pull.id}`,
    number: pull.number,
    headRefOid: pull.head.sha,
    locked: pull.locked,
    comments: connection(pull.comments.map((comment) => commentNode(state, pull, comment))),
    reviewThreads: connection(threads.map((first) => threadNode(state, pull, first))),
  };
}

function createCommit(state: State, token: Token, input: CommitInput) {
  const { repositoryNameWithOwner = '', branchName = '' } = input.branch;
  const { additions = [], deletions = [] } = input.fileChanges ?? {};
  const repository = found(state.findRepository(...repositoryNameWithOwner.split('/')));
  authorise(token, repository, 'contents:write');
  const ref = `refs/heads/${branchName}`;
  const tip = found(repository.git.resolve(ref));
  if (repository.protectedBranches.has(branchName)) {
    throw new TypedError('BRANCH_PROTECTION_RULE_VIOLATION', `Protected branch update failed for ${ref}.`);
  }
  if (tip !== input.expectedHeadOid) {
    throw new TypedError('STALE_DATA', `Expected branch to point to "${input.expectedHeadOid}" but it did not.`);
  }
  const files: Files = Object.fromEntries([
    ...deletions.map(({ path }) => [path, null]),
    ...additions.map(({ path, contents }) => [path, Buffer.from(contents, 'base64')]),
  ]);
  if (Object.keys(files).some((path) => path.startsWith('.github/workflows/'))) {
    authorise(token, repository, 'workflows:write');
  }
  const oid = repository.git.commit(ref, tip, files, [input.message.headline, input.message.body ?? ''].join('\n\n'));
  void branchMoved(state, repository, branchName, oid, state.app.login);
  return { commit: { oid, url: `${state.url}/${fullName(repository)}/commit/${oid}` } };
}

export function rootValue(state: State, token: Token) {
  const pulls = state.repositories.flatMap((repository) => repository.pulls);

  function setResolver(threadId: string, resolvedBy: string | undefined) {
    const starts = ({ id }: ReviewComment) => threadId === `PRRT_${id}`;
    const pull = found(pulls.find(({ reviewComments }) => reviewComments.some(starts)));
    authorise(token, pull.repository, 'contents:write');
    const first = Object.assign(found(pull.reviewComments.find(starts)), { resolvedBy });
    return { clientMutationId: null, thread: threadNode(state, pull, first) };
  }

  return {
    viewer: { login: state.app.login },
    repository({ owner, name }: { owner: string; name: string }) {
      const repository = found(state.findRepository(owner, name));
      authorise(token, repository, 'pull_requests:read');
      return { pullRequest: ({ number }: { number: number }) => pullNode(state, found(repository.pulls[number - 1])) };
    },
    resolveReviewThread: ({ input }: { input: { threadId: string } }) => setResolver(input.threadId, state.app.login),
    unresolveReviewThread: ({ input }: { input: { threadId: string } }) => setResolver(input.threadId, undefined),
    minimizeComment({ input }: { input: { subjectId: string } }) {
      const all = pulls.flatMap((pull) =>
        [...pull.comments, ...pull.reviewComments].map((comment) => ({ pull, comment })),
      );
      const { pull, comment } = found(
        all.find((one) => commentNode(state, one.pull, one.comment).id === input.subjectId),
      );
      authorise(token, pull.repository, 'pull_requests:write');
      comment.minimized = true;
      return { clientMutationId: null, minimizedComment: commentNode(state, pull, comment) };
    },
    createCommitOnBranch: ({ input }: { input: CommitInput }) => createCommit(state, token, input),
  };
}
