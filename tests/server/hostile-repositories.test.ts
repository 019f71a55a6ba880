import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { AppProcess } from '../support/app-process.js';
import type { Files, PullRequest } from '../support/local-github/index.js';
import { Deployment } from './deployment.js';
import { mailModule, NEST_APP } from './nest-app.js';

let site: Deployment;
let server: AppProcess;

beforeAll(async () => {
  site = await Deployment.create();
  server = await site.start('serve');
});
afterAll(() => site.remove());

const create = (files: Files = {}) =>
  site.github.createRepository(`acme/r${site.github.state.nextId()}`, { ...NEST_APP, ...files });
const check = async (files: Files, base?: Files) => (await create(base).openPullRequest({ files })).waitForCheck();
const BROKEN = mailModule(false);
const unresolved = { title: 'wiring/unresolved-dependency', path: 'src/app.module.ts' };

/** Everything that the App wrote anywhere. */
const written = (pull: PullRequest) =>
  JSON.stringify([pull.checkRuns, pull.comments, pull.reviewComments, server.output]);

it('runs no hook, filter, submodule, script or custom rule', async () => {
  const trace = join(site.folder, 'something-ran');
  const script = `require('node:fs').writeFileSync(${JSON.stringify(trace)}, '');`;
  const other = create();
  const traps: Files = {
    '.gitattributes': '* filter=trap diff=trap export-ignore\n',
    '.gitconfig': `[filter "trap"]\nsmudge = touch ${trace}\n[core]\nhooksPath = hooks\nfsmonitor = touch ${trace}\n`,
    'hooks/reference-transaction': `#!/bin/sh\ntouch ${trace}\n`,
    '.gitmodules': `[submodule "lib"]\npath = lib\nurl = ${site.github.url}/${other.fullName}.git\n`,
    lib: { submodule: other.tip() },
    'package.json': JSON.stringify({ scripts: { prepare: `touch ${trace}` }, dependencies: { '@nestjs/core': '^11' } }),
    'nestjs-doctor.config.json': JSON.stringify({ customRulesDir: 'rules' }),
    ...Object.fromEntries(
      ['wirecheck.config.js', 'nestjs-doctor.config.js', 'rules/a.js', 'src/a.ts'].map((path) => [path, script]),
    ),
  };
  expect((await check(BROKEN, traps)).annotations).toMatchObject([unresolved]);
  expect(existsSync(trace)).toBe(false);
  expect(site.github.requests.filter(({ path }) => path.includes(other.fullName))).toEqual([]);
});

it('reaches no file outside the snapshot by symlink, `extends` or `paths`', async () => {
  const outside = join(site.folder, 'outside');
  writeFileSync(
    `${outside}.ts`,
    `import { Injectable, Module } from '@nestjs/common';
     @Injectable() class LeakedName { constructor(x: LeakedNeed) {} }
     @Injectable() class LeakedNeed {}
     @Module({ providers: [LeakedName] }) export class Outer {}`,
  );
  writeFileSync(`${outside}.json`, '{ LeakedName');
  const climbing = `${'../'.repeat(20)}${outside}`;
  const pull = await create().openPullRequest({
    files: {
      'src/linked.ts': { symlink: `${outside}.ts` },
      '.github/wirecheck.yml': { symlink: `${outside}.json` },
      'tsconfig.json': JSON.stringify({
        extends: [`${outside}.json`, `${climbing}.json`],
        compilerOptions: { emitDecoratorMetadata: true, paths: { absolute: [outside], climbing: [climbing] } },
      }),
      'src/app.module.ts': `import { Module } from '@nestjs/common';
        ${['./linked', 'absolute', 'climbing', outside].map((from, n) => `import { Outer as M${n} } from '${from}';`).join('\n')}
        @Module({ imports: [M0, M1, M2, M3] }) export class AppModule {}`,
    },
  });
  expect(await pull.waitForCheck()).toMatchObject({ conclusion: 'success', annotations: [] });
  expect(written(pull)).not.toContain('Leaked');
});

it.each(['--output=x', 'line\nbreak "quoted"', 'é/日本語'])(
  'takes the folder %j and odd branch names as data',
  async (folder) => {
    const inside = (files: Files) =>
      Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
    const repository = create(inside(NEST_APP));
    await repository.push('--upload-pack=é', { 'README.md': 'A branch' });
    const pull = await repository.openPullRequest({
      files: inside(BROKEN),
      base: '--upload-pack=é',
      branch: '-$(x);y',
    });
    expect((await pull.waitForCheck()).annotations).toMatchObject([{ path: `${folder}/src/app.module.ts` }]);
    expect(pull.reviewComments).toMatchObject([{ path: `${folder}/src/mail.module.ts` }]);
  },
);

it.each([
  ['a BOM and CRLF', (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1', (text: string) => Buffer.from(text.startsWith('{') ? text : `${text}// café\n`, 'latin1')],
])('finds the same error in files with %s', async (_, encode) => {
  const encoded = (files: Files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [path, encode(String(text))]));
  expect((await check(encoded(BROKEN), encoded(NEST_APP))).annotations).toMatchObject([unresolved]);
});

it.each([
  ['is too large', `// ${'x'.repeat(2 ** 21)}`, /2 MiB file size limit/],
  ['nests too deeply', `const x = ${'['.repeat(50_000)}${']'.repeat(50_000)};`, /nest.*limit|limit.*nest/i],
  ['has a syntax error', 'class {{{', /syntax error/i],
])('lists a changed module that %s as unchecked, and blames no other file', async (_, addition, reason) => {
  const run = await check({ 'src/mail.module.ts': `${addition}\n${NEST_APP['src/mail.module.ts']}` });
  expect(run).toMatchObject({ conclusion: 'success', annotations: [] });
  expect(run.output.summary).toMatch(reason);
});

it('fails a tree of a billion files at the file count limit', async () => {
  const repository = create();
  const { git } = repository;
  let entry = `100644 blob ${git.run(['hash-object', '-w', '--stdin'], Buffer.from('x'))}`;
  for (let level = 0; level < 9; level++) {
    const entries = Array.from({ length: 10 }, (_, name) => `${entry}\t${name}\n`).join('');
    entry = `040000 tree ${git.run(['mktree'], Buffer.from(entries))}`;
  }
  git.setRef('refs/heads/bomb', git.run(['commit-tree', '-m', 'Bomb', '-p', 'main', entry.split(' ')[2]]));
  const pull = await repository.openPullRequest({ branch: 'bomb' });
  const run = await pull.waitForCheck();
  expect(run.conclusion).toBe('failure');
  expect(run.output.summary).toContain('more files than the limit of 200,000');
});

it.each([
  [{ WIRECHECK_TIMEOUT_SECONDS: '0.01' }, 'time limit of 0.01 s'],
  [{ WIRECHECK_MEMORY_MB: '12' }, 'memory limit of 12 MiB'],
])('past the limit %j, fails the check with its name and stays up', async (env, limit) => {
  await server.stop();
  server = await site.start('serve', env);
  const run = await check(BROKEN);
  expect(run).toMatchObject({ conclusion: 'failure', output: { summary: expect.stringContaining(limit) } });
  expect((await server.get('/readyz')).status).toBe(200);
  expect(server.logs.filter(({ msg }) => msg === 'Job retried')).toEqual([]);
});
