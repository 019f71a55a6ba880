import { crc32 } from 'node:zlib';
import {
  type CheckRun,
  fullName,
  type Installation,
  type IssueComment,
  type PullRecord,
  type RepositoryRecord,
  type Review,
  type ReviewComment,
  type State,
} from './state.js';

export function userView(login: string) {
  return { login, id: crc32(login), type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function appView({ app, url }: State) {
  const { id, slug, permissions } = app;
  return { id, slug, name: slug, permissions, html_url: `${url}/github-apps/${slug}` };
}

export function installationView(state: State, { id, account, permissions }: Installation) {
  return { id, account: userView(account), permissions, app_id: state.app.id, app_slug: state.app.slug };
}

export function repositoryView(state: State, repository: RepositoryRecord) {
  const html_url = `${state.url}/${fullName(repository)}`;
  return {
    id: repository.id,
    node_id: `R_${repository.id}`,
    name: repository.name,
    full_name: fullName(repository),
    owner: userView(repository.owner),
    private: repository.private,
    fork: repository.parent !== undefined,
    default_branch: 'main',
    html_url,
    clone_url: `${html_url}.git`,
  };
}

export function pullUrl(state: State, pull: PullRecord): string {
  return `${state.url}/${fullName(pull.repository)}/pull/${pull.number}`;
}

export function pullView(state: State, pull: PullRecord) {
  const end = (repository: RepositoryRecord, { ref, sha }: PullRecord['base']) => ({
    ref,
    sha,
    label: `${repository.owner}:${ref}`,
    user: userView(repository.owner),
    repo: repositoryView(state, repository),
  });
  const { id, number, title, body, draft, locked, merged } = pull;
  return {
    ...{ id, number, title, body, draft, locked, merged },
    node_id: `PR_${id}`,
    state: pull.state,
    user: userView(pull.author),
    html_url: pullUrl(state, pull),
    updated_at: pull.updatedAt,
    maintainer_can_modify: false,
    base: end(pull.repository, pull.base),
    head: end(pull.head.repository, pull.head),
  };
}

/** A pull request as comment events show it: with links, and no commit. */
export function issueView(state: State, pull: PullRecord) {
  const { id, number, title, locked, draft } = pull;
  const pull_request = { html_url: pullUrl(state, pull) };
  return { id, number, title, locked, draft, state: pull.state, user: userView(pull.author), pull_request };
}

export function commentView(state: State, pull: PullRecord, comment: IssueComment) {
  return {
    id: comment.id,
    node_id: `IC_${comment.id}`,
    body: comment.body,
    user: userView(comment.author),
    author_association: pull.repository.collaborators.has(comment.author) ? 'COLLABORATOR' : 'NONE',
    performed_via_github_app: comment.author === state.app.login ? appView(state) : null,
    html_url: `${pullUrl(state, pull)}#issuecomment-${comment.id}`,
    created_at: comment.createdAt,
    updated_at: comment.updatedAt,
  };
}

export function reviewView({ id, author, body, state, commit }: Review) {
  return { id, node_id: `PRR_${id}`, user: userView(author), body, state, commit_id: commit };
}

export function reviewCommentView(state: State, pull: PullRecord, comment: ReviewComment) {
  return {
    id: comment.id,
    node_id: `PRRC_${comment.id}`,
    pull_request_review_id: comment.reviewId,
    in_reply_to_id: comment.replyTo,
    body: comment.body,
    user: userView(comment.author),
    path: comment.path,
    side: comment.side,
    line: comment.outdated ? null : (comment.line ?? null),
    start_line: comment.outdated ? null : (comment.startLine ?? null),
    original_line: comment.originalLine,
    subject_type: comment.line === undefined ? 'file' : 'line',
    commit_id: comment.outdated ? comment.commit : pull.head.sha,
    original_commit_id: comment.commit,
    html_url: `${pullUrl(state, pull)}#discussion_r${comment.id}`,
    created_at: comment.createdAt,
    updated_at: comment.updatedAt,
  };
}

/** Checks know nothing of pull requests from forks. */
export function checkSuiteView(state: State, repository: RepositoryRecord, sha: string) {
  const pulls = repository.pulls.filter(
    (pull) => pull.state === 'open' && pull.head.sha === sha && pull.head.repository === repository,
  );
  const repo = { id: repository.id, name: repository.name };
  return {
    id: crc32(sha),
    head_sha: sha,
    head_branch: pulls[0]?.head.ref ?? null,
    app: appView(state),
    pull_requests: pulls.map(({ id, number, head, base }) => ({
      id,
      number,
      head: { ref: head.ref, sha: head.sha, repo },
      base: { ...base, repo },
    })),
  };
}

export function checkRunView(state: State, repository: RepositoryRecord, run: CheckRun) {
  const { annotations, actions: _, output, ...fields } = run;
  const suite = checkSuiteView(state, repository, run.head_sha);
  return {
    ...fields,
    html_url: `${state.url}/${fullName(repository)}/runs/${run.id}`,
    output: { title: null, summary: null, text: null, ...output, annotations_count: annotations.length },
    app: suite.app,
    check_suite: suite,
    pull_requests: suite.pull_requests,
  };
}
