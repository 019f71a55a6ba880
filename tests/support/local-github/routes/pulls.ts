import { addPull, pullCommits, pullFiles } from '../activity.js';
import { created, found, needs, ok, paged, Refusal, type RepositoryCall, type Routes, unprocessable } from '../http.js';
import type { PullRecord } from '../state.js';
import { pullView } from '../views.js';

const MAX_LISTED_FILES = 3000;
const MAX_BODY_CHARACTERS = 65_536;

export function pullOf({ repository, params }: RepositoryCall): PullRecord {
  return found(repository.pulls[Number(params.pull_number ?? params.issue_number) - 1]);
}

export function checkBody(body = ''): void {
  if ([...body].length > MAX_BODY_CHARACTERS) throw unprocessable('Body is too long (maximum is 65536 characters)');
}

export function checkComment(pull: PullRecord, body: string): void {
  if (pull.locked) throw new Refusal(403, 'Unable to create comment because issue is locked.');
  if (!body.trim()) throw unprocessable('Body cannot be blank');
  checkBody(body);
}

function get(call: RepositoryCall) {
  const pull = pullOf(call);
  if (!/\.(diff|patch)\b/.test(call.accept)) return ok(pullView(call.state, pull));
  const files = pullFiles(pull);
  const lines = files.reduce((sum, { changes }) => sum + changes, 0);
  if (files.length > 300 || lines > 20_000) throw new Refusal(406, 'The diff is too large', ['too_large']);
  return ok(Buffer.from(`${pull.repository.git.run(['diff', `refs/heads/${pull.base.ref}...${pull.head.sha}`])}\n`));
}

function list({ state, repository, url }: RepositoryCall) {
  const wanted = url.searchParams.get('state') ?? 'open';
  const accepts = (key: string, value: string) => (url.searchParams.get(key) ?? value) === value;
  const pulls = repository.pulls
    .filter((pull) => wanted === 'all' || pull.state === wanted)
    .filter(({ base, head }) => accepts('base', base.ref) && accepts('head', `${head.repository.owner}:${head.ref}`));
  return paged(
    url,
    pulls.reverse().map((pull) => pullView(state, pull)),
  );
}

function create(call: RepositoryCall<{ title?: string; body?: string; head: string; base: string; draft?: boolean }>) {
  const { state, repository } = call;
  const { title, body = '', head, base, draft = false } = call.body;
  const [ref = '', owner = repository.owner] = head.split(':').reverse();
  const source = state.findRepository(owner, repository.name);
  if (!title || !source) throw unprocessable(title ? 'head is invalid' : 'title is missing');
  checkBody(body);
  const fields = { title, body, base, draft, author: state.app.login, head: { repository: source, ref } };
  return created(pullView(state, addPull(state, repository, fields).pull));
}

/** The worst case: a commit from a fork is not associated with its pull request. */
function listByCommit({ state, repository, params: { commit_sha: sha = '' }, url }: RepositoryCall) {
  if (!repository.git.resolve(sha)) throw unprocessable(`No commit found for SHA: ${sha}`);
  const pulls = repository.pulls.filter(
    (pull) => pull.head.repository === repository && pullCommits(pull).includes(sha),
  );
  return paged(
    url,
    pulls.map((pull) => pullView(state, pull)),
  );
}

export const pullRoutes: Routes = {
  'pulls/get': needs('pull_requests:read', get),
  'pulls/list': needs('pull_requests:read', list),
  'pulls/list-files': needs('pull_requests:read', (call) =>
    paged(call.url, pullFiles(pullOf(call)).slice(0, MAX_LISTED_FILES)),
  ),
  'pulls/create': needs('pull_requests:write', create),
  'repos/list-pull-requests-associated-with-commit': needs('pull_requests:read', listByCommit),
};
