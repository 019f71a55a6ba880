import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { gitSnapshot } from '../../../src/source/git-snapshot.js';
import { RemoteError } from '../../../src/source/remote/errors.js';
import { type Change, fetchChange } from '../../../src/source/remote/fetch-change.js';
import { type Files, LocalGitHub, type Repository } from '../../support/local-github/index.js';

const TOKEN = 'ghs_only-for-this-test';
let github: LocalGitHub;
let folder: string;
let repository: Repository;

beforeAll(async () => {
  github = await LocalGitHub.start();
  const token = { installation: github.installation('acme'), expiresAt: Number.POSITIVE_INFINITY };
  github.state.tokens.set(TOKEN, { ...token, permissions: { contents: 'read' } });
});
afterAll(() => github.stop());
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'clone-'));
  repository = github.createRepository(`acme/r${github.state.nextId()}`, { 'a.ts': 'one' });
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function fetch(change: Partial<Change>, remote = {}, signal = new AbortController().signal) {
  const { owner, name: repo } = repository.record;
  const wanted = { baseRef: 'main', headSha: repository.tip(), ...change };
  return fetchChange(folder, { origin: github.url, owner, repo, token: TOKEN, ...remote }, wanted, signal);
}

const branch = (files: Files, name = 'topic') => repository.push(name, files);
const filesUnder = (root: string) =>
  readdirSync(root, { recursive: true })
    .map((name) => join(root, String(name)))
    .filter((path) => statSync(path).isFile());
const objects = (clone: string, type: string) =>
  execFileSync('git', ['-C', join(folder, clone), 'cat-file', '--batch-all-objects', '--batch-check'], {
    stdio: 'pipe',
  })
    .toString()
    .split('\n')
    .filter((line) => line.includes(type)).length;

/** Adds commits that each rewrite one file. */
function advance(name: string, count: number, from = repository.tip(name)): string {
  const commit = (n: number) =>
    `commit refs/heads/${name}\ncommitter t <t@example.com> ${1_800_000_000 + github.state.nextId()} +0000\ndata 0\n` +
    `${n === 0 ? `from ${from}\n` : ''}M 100644 inline ${name}\ndata <<END\n${from} ${n}\nEND\n`;
  const stream = Array.from({ length: count }, (_, n) => commit(n)).join('');
  repository.git.run(['fast-import', '--quiet', '--force'], Buffer.from(stream));
  return repository.tip(name);
}

it('fetches the head of a fork from the base repository, even without its pull ref', async () => {
  const mergeBase = repository.tip();
  const pull = await repository.openPullRequest({ files: { 'a.ts': 'two' }, fork: true });
  repository.git.run(['update-ref', '-d', 'refs/pull/1/head']);
  await repository.push('main', { 'b.ts': 'later' });
  const fetched = await fetch({ headSha: pull.headSha });
  expect(fetched).toMatchObject({ mergeBase, base: repository.tip() });
  expect(gitSnapshot(fetched.repository, fetched.head).read('a.ts')).toMatchObject({ text: 'two' });
  expect(gitSnapshot(fetched.repository, mergeBase).read('a.ts')).toMatchObject({ text: 'one' });
});

it('finds a distant merge base, and fetches neither old commits nor the files in between', async () => {
  const mergeBase = advance('main', 1500);
  const headSha = await branch({ 'a.ts': 'two' });
  advance('main', 200);
  expect((await fetch({ headSha })).mergeBase).toBe(mergeBase);
  expect(objects('history.git', 'commit')).toBeLessThan(1300);
  expect([objects('history.git', 'blob'), objects('files.git', 'blob')]).toEqual([0, 4]);
});

it('is not misled by an older common ancestor that a shallow fetch shows first', async () => {
  const { git } = repository;
  const side = advance('side', 1, repository.tip());
  const mergeBase = advance('main', 5);
  const headSha = await branch({ 'a.ts': 'two' });
  git.setRef('refs/heads/main', git.merge(advance('main', 100), side, 'merge'));
  expect((await fetch({ headSha })).mergeBase).toBe(mergeBase);
});

it('downloads only what is new the second time, and never a file over the size limit', async () => {
  const noise = (bytes: number) => randomBytes(bytes / 2).toString('hex');
  await repository.push('main', { 'big.ts': noise(2 ** 21 + 2), 'largest.ts': noise(2 ** 21) });
  const first = await fetch({ headSha: await branch({ 'a.ts': 'two' }) });
  const snapshot = gitSnapshot(first.repository, first.head);
  expect([snapshot.read('big.ts'), snapshot.read('largest.ts')].map((file) => 'text' in file)).toEqual([false, true]);
  const size = () => filesUnder(folder).reduce((sum, path) => sum + statSync(path).size, 0);
  const before = size();
  expect(before).toBeLessThan(2 ** 21);
  await repository.push('main', { 'b.ts': 'later' });
  await fetch({ headSha: await branch({ 'a.ts': 'three' }, 'other') });
  expect(size() - before).toBeLessThan(20_000);
});

it('keeps the token off command lines and the disk, and ignores the git config and tracing around it', async () => {
  const tools = join(folder, 'tools');
  const git = execFileSync('sh', ['-c', 'command -v git']).toString().trim();
  mkdirSync(tools);
  writeFileSync(join(tools, 'git'), `#!/bin/sh\necho "$@" >> "${tools}/log"\nexec "${git}" "$@"\n`, { mode: 0o755 });
  writeFileSync(join(tools, '.gitconfig'), `[url "file:///nowhere/"]\ninsteadOf = ${github.url}/\n`);
  vi.stubEnv('PATH', `${tools}:${process.env.PATH}`);
  vi.stubEnv('HOME', tools);
  vi.stubEnv('GIT_TRACE_CURL', join(tools, 'trace'));
  await fetch({ headSha: await branch({ 'a.ts': 'two' }) });
  expect(readFileSync(join(tools, 'log'), 'utf8')).toContain('fetch');
  expect(readdirSync(tools)).not.toContain('trace');
  for (const path of filesUnder(folder)) {
    expect(readFileSync(path, 'latin1')).not.toMatch(new RegExp(`${TOKEN}|${btoa(`x-access-token:${TOKEN}`)}`));
  }
});

it('follows no redirect to another host', async () => {
  const redirector = createServer((request, response) =>
    response.writeHead(302, { location: github.url + request.url }).end(),
  );
  await once(redirector.listen(0, '127.0.0.1'), 'listening');
  const before = github.requests.length;
  await expect(fetch({}, { origin: `http://127.0.0.1:${redirector.address().port}` })).rejects.toThrow('302');
  redirector.close();
  expect(github.requests).toHaveLength(before);
});

it.each(['--upload-pack=x', 'é/日本', 'a$(b);c`d`'])('takes the branch name %s as data', async (baseRef) => {
  const headSha = await branch({ 'a.ts': 'two' }, baseRef);
  expect((await fetch({ baseRef, headSha })).mergeBase).toBe(headSha);
});

it.each([
  [{ baseRef: '*:refs/x/*' }, {}, 'not a branch name'],
  [{ baseRef: 'a\nb' }, {}, 'not a branch name'],
  [{ headSha: '--all' }, {}, 'not a commit id'],
  [{}, { owner: '..' }, 'not the name of a repository'],
])('refuses %j %j for good', async (change, remote, message) => {
  await expect(fetch(change, remote)).rejects.toMatchObject({
    permanent: true,
    message: expect.stringContaining(message),
  });
});

it('says so when the histories are unrelated', async () => {
  const headSha = repository.git.commit('refs/heads/orphan', undefined, { x: 'x' }, 'Orphan');
  await expect(fetch({ headSha })).rejects.toThrow('no common ancestor');
});

it('blames the host, not the clone, for a 5xx, a bad token, a missing branch and a missing commit', async () => {
  github.faults.add({ kind: 'error-before', operation: 'git' });
  await expect(fetch({})).rejects.toThrow(RemoteError);
  await expect(fetch({}, { token: 'ghs_revoked' })).rejects.toThrow(RemoteError);
  await expect(fetch({ baseRef: 'gone' })).rejects.toThrow(RemoteError);
  await expect(fetch({ headSha: 'f'.repeat(40) })).rejects.toThrow(RemoteError);
});

it('stops a fetch that hangs when it is aborted', async () => {
  const { arrived, release } = github.faults.hold('git');
  const controller = new AbortController();
  void arrived.then(() => controller.abort(new Error('Enough')));
  await expect(fetch({}, {}, controller.signal)).rejects.toThrow('Enough');
  release();
});

it('notices a lost pack, which git itself would not', async () => {
  await fetch({});
  const [pack] = filesUnder(join(folder, 'files.git')).filter((path) => path.endsWith('.pack'));
  await fetch({ headSha: await branch({ 'b.ts': 'new' }) });
  rmSync(pack);
  const fetched = await fetch({ headSha: await branch({ 'c.ts': 'newer' }) });
  expect(gitSnapshot(fetched.repository, fetched.head).read('a.ts')).toMatchObject({ text: 'one' });
});
