import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, describe, expect, it } from 'vitest';
import { commit, git, repository, temporaryFolder, writeFiles } from '../source/repository.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const UNRESOLVED = 'wiring/unresolved-dependency';

const mailModule = (exported: string) => `import { Injectable, Module } from '@nestjs/common';
@Injectable()
export class MailService {}
@Module({
  providers: [MailService],
  exports: [${exported}],
})
export class MailModule {}
`;
const app = {
  'src/mail.ts': mailModule('MailService'),
  'src/main.ts': `import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { MailModule, MailService } from './mail';
@Injectable()
class UsersService {
  constructor(readonly mail: MailService) {}
}
@Module({ imports: [MailModule], providers: [UsersService] })
class AppModule {}
NestFactory.create(AppModule);
`,
};
const breakage = { 'src/mail.ts': mailModule('') };

let cache: string;
beforeEach(() => {
  cache = temporaryFolder();
});

function start(cwd: string, command: string, args: string[]) {
  const env = { ...process.env, WIRECHECK_CACHE_DIR: cache, NODE_ENV: 'production' };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: 2 ** 26 });
  return { status, stdout, stderr };
}

const wirecheck = (cwd: string, ...args: string[]) => start(cwd, process.execPath, [COMMAND, ...args]);

function json(cwd: string, ...args: string[]) {
  const { status, stdout } = wirecheck(cwd, ...args, '--format', 'json');
  return { status, ...JSON.parse(stdout) };
}

describe('--fix', () => {
  it.each(['scan', 'review'])(
    'repairs the files on disk for %s, byte for byte, and reports what is left',
    (command) => {
      const root = repository(app);
      const windows = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
      writeFiles(root, { 'src/mail.ts': windows(mailModule('')) });
      const { status, stdout, stderr } = wirecheck(root, command, '--fix');
      expect([status, stdout.includes(UNRESOLVED)]).toEqual([0, false]);
      expect(stderr).toContain('Applied: ');
      expect(readFileSync(join(root, 'src/mail.ts'), 'utf8')).toBe(windows(mailModule('MailService')));
    },
  );

  it('refuses to fix a commit', () => {
    const root = repository(app);
    expect(wirecheck(root, 'scan', '--fix', '--rev', 'main')).toMatchObject({ status: 2, stdout: '' });
    expect(wirecheck(root, 'review', '--fix', '--head', 'main').stderr).toContain('cannot be used with');
  });
});

describe('scan', () => {
  it('fails the files on disk and passes the commit', () => {
    const root = repository(app);
    writeFiles(root, breakage);
    const { status, stdout } = wirecheck(root, 'scan');
    expect(status).toBe(1);
    expect(stdout).toContain(`error src/main.ts:6 ${UNRESOLVED}`);
    expect(stdout).toContain('> 6 |   constructor(readonly mail: MailService) {}');
    expect(stdout).not.toContain('\u001b');
    expect(json(root, 'scan', 'src', '--rev', 'main')).toMatchObject({
      status: 0,
      unchecked: [],
      stats: { files: 2, parsed: 2, injections: { resolved: 1, missing: 0, unknown: 0 } },
    });
    // The fix that the first scan verified has the text of the commit.
    expect(json(root, 'scan', '--rev', 'main').stats.parsed).toBe(0);
  });

  it('writes all of a long result to a slow pipe, and ends quietly when the reader leaves', () => {
    const broken = Array.from({ length: 600 }, (_, index) => [`src/${'x'.repeat(200)}${index}.ts`, 'class {']);
    const root = temporaryFolder({ ...app, ...Object.fromEntries(broken) });
    const piped = (reader: string) =>
      start(root, 'sh', ['-c', `"$0" "$1" scan --format json | ${reader}`, process.execPath, COMMAND]);
    expect(JSON.parse(piped('(sleep 1; cat)').stdout).unchecked).toHaveLength(600);
    expect(piped('head -c 1')).toMatchObject({ stdout: '{', stderr: '' });
  });
});

describe('review', () => {
  it('defaults to the whole working tree against the default branch', () => {
    const root = repository(app);
    git(root, 'checkout', '--quiet', '-b', 'change');
    writeFiles(root, breakage);
    expect(json(join(root, 'src'), 'review')).toMatchObject({
      status: 1,
      introduced: [{ rule: UNRESOLVED, file: 'src/main.ts', anchor: { file: 'src/mail.ts', line: 6 } }],
      fixed: [],
      stats: { changed: 1 },
    });
  });

  it('compares with the merge base, under the config at the tip of the base branch', () => {
    const root = repository(app);
    git(root, 'checkout', '--quiet', '-b', 'change');
    commit(root, { ...breakage, '.github/wirecheck.yml': 'failOn: never' });
    const bare = temporaryFolder();
    git(bare, 'clone', '--quiet', '--bare', root, '.');
    const failed = wirecheck(root, 'review', '--repo', bare, '--base', 'main', '--head', 'change');
    expect(failed).toMatchObject({ status: 1, stderr: expect.stringContaining('edits .github/wirecheck.yml') });
    expect(failed.stdout).toContain('Failed. This change introduces 1 error');

    git(root, 'checkout', '--quiet', 'main');
    commit(root, { '.github/wirecheck.yml': `rules: { ${UNRESOLVED}: warning }` });
    expect(json(root, 'review', '--head', 'change')).toMatchObject({
      status: 0,
      introduced: [{ severity: 'warning' }],
    });
  });
});

it('writes any format to a file, with the same exit status', () => {
  const root = repository(app);
  writeFiles(root, breakage);
  const written = (...args: string[]) => {
    expect(wirecheck(root, ...args, '--output', 'out/report')).toEqual({ status: 1, stdout: '', stderr: '' });
    return readFileSync(join(root, 'out/report'), 'utf8');
  };
  expect(written('scan', '--format', 'html')).toContain('"name":"MailModule"');
  expect(written('review', '--format', 'github')).toContain(`::error file=src/mail.ts,line=6,title=${UNRESOLVED}::`);
});

it('prints the graph', () => {
  const root = temporaryFolder(app);
  expect(json(root, 'graph').providers).toContainEqual({
    name: 'UsersService',
    file: 'src/main.ts',
    dependencies: ['MailService'],
    publicMethodCount: 0,
  });
  expect(wirecheck(root, 'graph').stdout).toContain('MailModule src/mail.ts\n  providers: MailService\n');
});

it('lists the rules', () => {
  expect(json('.', 'rules').rules).toContainEqual({
    id: UNRESOLVED,
    severity: 'error',
    description: expect.any(String),
  });
  expect(wirecheck('.', 'rules', UNRESOLVED).stdout).toMatch(/^wiring\/unresolved-dependency[\s\S]*## Fails/);
});

it.each<[string, Record<string, string>, string]>([
  ['scan tpyo', {}, 'tpyo does not exist'],
  ['scan', { 'README.md': '' }, 'Found no source file'],
  ['scan', { ...app, '.github/wirecheck.yml': "include: ['scr/**']" }, 'Every source file in . is left out'],
  [
    'scan',
    { ...app, '.github/wirecheck.yml': '\nfailon: never' },
    'wirecheck.yml:2: failon: Unknown key. Did you mean',
  ],
  ['scan --rev nope', app, '"nope" is not a commit'],
  ['scan --output src', app, 'Could not write "src"'],
  ['review --format html', {}, 'Allowed choices are'],
  ['scan --format xml', {}, 'Allowed choices are'],
  ['review --repo .git --base nope --head main', app, '"nope" is not a commit'],
  ['rules unresolved-dependency', {}, `Did you mean "${UNRESOLVED}"?`],
  ['serve', {}, 'APP_ID'],
  ['worker', {}, 'needs REDIS_URL'],
  ['sacn', {}, 'Did you mean scan?'],
])('cannot run: %s (%#)', (args, files, message) => {
  const expected = { status: 2, stdout: '', stderr: expect.stringContaining(message) };
  expect(wirecheck(repository(files), ...args.split(' '))).toEqual(expected);
});
