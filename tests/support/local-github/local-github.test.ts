import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Octokit } from '@octokit/rest';
import { Probot, ProbotOctokit } from 'probot';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { LocalGitHub, type PullRequest, type Repository, waitFor } from './index.js';

const at = { owner: 'acme', repo: 'shop' };
const lines = (edits: Record<number, string> = {}) =>
  Array.from({ length: 40 }, (_, index) => `${edits[index + 1] ?? `line ${index + 1}`}\n`).join('');
const silent = { debug() {}, info() {}, warn() {}, error() {} };

let github: LocalGitHub;
let repository: Repository;
let app: ProbotOctokit;
let api: Octokit;

async function mint(scope = {}) {
  const installation_id = github.installation('acme').id;
  return (await app.rest.apps.createInstallationAccessToken({ installation_id, ...scope })).data.token;
}
const client = (auth: string) => new Octokit({ auth, baseUrl: github.apiUrl, log: silent });
const open = (fork = false) =>
  repository.openPullRequest({ files: { 'a.ts': lines({ 5: 'five', 30: 'thirty' }) }, fork });
const review = (pull: PullRequest, ...comments: object[]) =>
  api.rest.pulls.createReview({
    ...at,
    pull_number: pull.number,
    event: 'COMMENT',
    body: 'Review',
    comments: comments.map((comment) => ({ path: 'a.ts', body: 'Note', ...comment })),
  });

beforeAll(async () => {
  github = await LocalGitHub.start();
  repository = github.createRepository('acme/shop', { 'a.ts': lines() });
  const Plain = ProbotOctokit.defaults({ retry: { enabled: false }, throttle: { enabled: false } });
  const { id: appId, privateKey } = github.app;
  app = await new Probot({ appId, privateKey, baseUrl: github.apiUrl, Octokit: Plain, logLevel: 'fatal' }).auth();
  api = client(await mint());
});
afterAll(() => github.stop());

describe('credentials', () => {
  it('refuses unknown tokens, and narrowed ones outside their scope', async () => {
    github.createRepository('acme/other');
    const narrow = client(await mint({ repositories: ['shop'], permissions: { contents: 'read' } }));
    await expect(client('ghs_unknown').rest.repos.get(at)).rejects.toMatchObject({ status: 401 });
    await expect(api.rest.apps.getAuthenticated()).rejects.toMatchObject({ status: 401 });
    await expect(narrow.rest.repos.get({ ...at, repo: 'other' })).rejects.toMatchObject({ status: 404 });
    await expect(narrow.rest.pulls.list(at)).rejects.toMatchObject({ status: 403 });
    await expect(mint({ permissions: { workflows: 'write' } })).rejects.toMatchObject({ status: 422 });
    expect((await narrow.rest.repos.getContent({ ...at, path: 'a.ts' })).data).toMatchObject({ size: lines().length });
  });

  it('serves the head of a pull request from a fork over git, with a token only', async () => {
    const pull = await open(true);
    const list = (config: string) =>
      promisify(execFile)('git', ['-c', config, 'ls-remote', `${github.url}/acme/shop.git`], {
        env: { PATH: process.env.PATH, GIT_TERMINAL_PROMPT: '0' },
      });
    const { stdout } = await list(`http.extraHeader=Authorization: Basic ${btoa(`x-access-token:${await mint()}`)}`);
    expect(stdout).toContain(`${pull.headSha}\trefs/pull/${pull.number}/head`);
    await expect(list('credential.helper=')).rejects.toThrow('could not read Username');
  });
});

describe('check runs', () => {
  const annotation = { path: 'a.ts', start_line: 1, end_line: 1, annotation_level: 'failure', message: 'No' };
  const create = (fields: object) =>
    api.rest.checks.create({ ...at, name: 'x', head_sha: repository.tip(), ...fields });

  it.each([
    ['51 annotations', { output: { title: 't', summary: 's', annotations: Array(51).fill(annotation) } }],
    ['a summary over the limit in bytes', { output: { title: 't', summary: 'é'.repeat(40_000) } }],
    ['completion without a conclusion', { status: 'completed' }],
    ['an unknown commit', { head_sha: 'f'.repeat(40) }],
    ['a long button label', { actions: [{ label: 'x'.repeat(21), description: 'd', identifier: 'i' }] }],
  ])('refuses %s', (_, fields) => expect(create(fields)).rejects.toMatchObject({ status: 422 }));

  it('appends annotations, and does not reopen', async () => {
    const output = { title: 't', summary: 's', annotations: [annotation] };
    const { id } = (await create({ output, conclusion: 'failure' })).data;
    await api.rest.checks.update({ ...at, check_run_id: id, status: 'in_progress', output });
    const { data } = await api.rest.checks.listForRef({ ...at, ref: 'heads/main' });
    expect(data.check_runs).toMatchObject([{ status: 'completed', output: { annotations_count: 2 } }]);
  });
});

describe('reviews', () => {
  it.each([
    [{ line: 15 }, 'part of the diff'],
    [{ start_line: 5, line: 30 }, 'same hunk'],
    [{ start_line: 5, line: 5 }, 'must precede'],
    [{ path: 'b.ts', line: 5 }, 'could not be resolved'],
    [{ line: 5, body: 'x'.repeat(65_537) }, 'too long'],
  ])('refuses the whole review for one bad comment (%#)', async (comment, message) => {
    const pull = await open();
    await expect(review(pull, { line: 5 }, comment)).rejects.toThrow(message);
    expect(pull.reviewComments).toEqual([]);
  });

  it('refuses comments in a locked conversation', async () => {
    const pull = await open();
    await pull.lock();
    await expect(api.rest.issues.createComment({ ...at, issue_number: pull.number, body: 'x' })).rejects.toThrow(
      'locked',
    );
  });

  it('moves comments with their lines, and outdates those whose suggestion was applied', async () => {
    const pull = await open();
    await review(pull, { start_line: 4, line: 5, body: '```suggestion\nmerged\n```' }, { line: 30 });
    await pull.applySuggestion(pull.reviewComments[0]);
    expect(pull.read('a.ts')).toContain('line 3\nmerged\nline 6\n');
    expect(pull.reviewComments).toMatchObject([{ outdated: true }, { outdated: false, line: 29 }]);
  });

  it('pages through files, with renames and odd names', async () => {
    const added = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`-é\n${index}`, `${index}\n`]));
    const pull = await repository.openPullRequest({ files: { ...added, 'a.ts': null, 'b.ts': lines() } });
    const files = await api.paginate(api.rest.pulls.listFiles, { ...at, pull_number: pull.number });
    expect(files).toHaveLength(41);
    expect(files[0]).toMatchObject({ filename: '-é\n0', patch: '@@ -0,0 +1 @@\n+0' });
    expect(files[40]).toMatchObject({ filename: 'b.ts', previous_filename: 'a.ts', status: 'renamed' });
  });
});

describe('GraphQL', () => {
  it('lists and resolves threads, and refuses what the schema or paging forbids', async () => {
    const pull = await open();
    await review(pull, { line: 5, side: 'LEFT' });
    const threads = (field: string) =>
      api.graphql(`{ repository(owner: "acme", name: "shop") { pullRequest(number: ${pull.number}) { ${field} } } }`);
    const listed = await threads('reviewThreads(first: 100) { nodes { id } }');
    const [{ id }] = listed.repository.pullRequest.reviewThreads.nodes;
    await api.graphql(`mutation { resolveReviewThread(input: { threadId: "${id}" }) { thread { isResolved } } }`);
    expect(pull.reviewComments[0].resolvedBy).toBe('wirecheck[bot]');
    await expect(threads('reviewThreads { totalCount }')).rejects.toThrow('`first` or `last`');
    await expect(threads('threads')).rejects.toThrow('Cannot query field');
  });

  it('commits only on the expected head', async () => {
    const pull = await open();
    const input = {
      branch: { repositoryNameWithOwner: 'acme/shop', branchName: pull.record.head.ref },
      message: { headline: 'Fix' },
      expectedHeadOid: pull.headSha,
      fileChanges: { additions: [{ path: 'a.ts', contents: btoa('fixed') }] },
    };
    const mutation =
      'mutation ($input: CreateCommitOnBranchInput!) { createCommitOnBranch(input: $input) { commit { oid } } }';
    await api.graphql(mutation, { input });
    expect(pull.read('a.ts')).toBe('fixed');
    await expect(api.graphql(mutation, { input })).rejects.toMatchObject({ errors: [{ type: 'STALE_DATA' }] });
  });
});

it('injects faults before and after a write takes effect', async () => {
  const pull = await open();
  for (const kind of ['error-before', 'secondary-limit', 'primary-limit', 'error-after'] as const) {
    expect(pull.reviews).toHaveLength(0);
    github.faults.add({ kind, operation: 'pulls/create-review' });
    await expect(review(pull)).rejects.toThrow(/Server Error|rate limit/);
  }
  expect(pull.reviews).toHaveLength(1);
});

it('chains merge groups, and rebases a fork', async () => {
  const first = await repository.enqueue(await repository.openPullRequest({ files: { one: '1' } }));
  const pull = await repository.openPullRequest({ files: { two: '2' }, fork: true });
  const second = await repository.enqueue(pull, first);
  expect(repository.git.run(['ls-tree', '--name-only', second.head_sha])).toBe('a.ts\none\ntwo');
  await repository.push('main', { three: '3' });
  await pull.rebase();
  expect([pull.read('two'), pull.read('three')]).toEqual(['2', '3']);
});

it('lists a failed delivery, and redelivers it under the same id', async () => {
  await open();
  const [latest] = (await app.rest.apps.listWebhookDeliveries()).data;
  expect(latest).toMatchObject({ event: 'pull_request', action: 'opened', status_code: 0 });
  await app.rest.apps.redeliverWebhookDelivery({ delivery_id: latest.id });
  const again = await waitFor('a redelivery', () => github.webhooks.deliveries.find(({ redelivery }) => redelivery));
  expect(again.event.guid).toBe(latest.guid);
});
