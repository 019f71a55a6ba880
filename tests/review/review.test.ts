import { describe, expect, test } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import { review } from '../../src/review/review.js';
import { scan } from '../../src/review/scan.js';
import type { FileRule } from '../../src/rules/rule.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { type Files, filesOf, findingsOf, reviewOf } from '../support/analyse.js';

const APP = filesOf(`
  //- src/mail.service.ts
  import { Injectable } from '@nestjs/common';
  @Injectable()
  export class MailService {}
  //- src/mail.module.ts
  import { Global, Module } from '@nestjs/common';
  import { MailService } from './mail.service';
  @Global()
  @Module({
    providers: [MailService],
    exports: [MailService],
  })
  export class MailModule {}
  //- src/users.service.ts
  import { Injectable } from '@nestjs/common';
  import { MailService } from './mail.service';
  @Injectable()
  export class UsersService {
    constructor(private readonly mail: MailService) {}
  }
  //- src/users.module.ts
  import { Module } from '@nestjs/common';
  import { UsersService } from './users.service';
  @Module({ providers: [UsersService] })
  export class UsersModule {}
  //- src/app.module.ts
  import { Module } from '@nestjs/common';
  import { MailModule } from './mail.module';
  import { UsersModule } from './users.module';
  @Module({
    imports: [
      MailModule,
      UsersModule,
    ],
  })
  export class AppModule {}
  //- src/main.ts
  import { NestFactory } from '@nestjs/core';
  import { AppModule } from './app.module';
  NestFactory.create(AppModule);
`);

const CONFIG = '.github/wirecheck.yml';
const edit = (files: Files, path: string, from: string, to: string) => ({
  ...files,
  [path]: files[path].replace(from, to),
});
const BROKEN = edit(APP, 'src/mail.module.ts', '  exports: [MailService],\n', '');
const errors = <T extends { severity: string }>(findings: T[]) =>
  findings.filter(({ severity }) => severity === 'error');

describe('a failure in an untouched file is explained and anchored on its cause', () => {
  test.each([
    ['src/mail.module.ts', '  exports: [MailService],\n', '', 'MailModule no longer exports it', 6, 'LEFT'],
    ['src/mail.module.ts', 'exports: [MailService]', 'exports: []', 'MailModule no longer exports it', 6, 'RIGHT'],
    ['src/mail.module.ts', '@Global()\n', '', 'MailModule is no longer global', 3, 'LEFT'],
    ['src/app.module.ts', '    MailModule,\n', '', 'AppModule no longer imports MailModule', 6, 'LEFT'],
  ])('%s: %j becomes %j', async (file, from, to, because, line, side) => {
    const { introduced, passed, impact, stats } = await reviewOf(APP, edit(APP, file, from, to));
    expect(passed).toBe(false);
    expect(errors(introduced)).toMatchObject([
      {
        file: 'src/users.service.ts',
        line: 5,
        message: `UsersService needs MailService, but ${because}. Nest cannot build it in UsersModule. The app will not boot.`,
        anchor: { file, line, side },
      },
    ]);
    expect(impact.analysedFiles).toContain('src/users.service.ts');
    expect(stats.changed).toBe(1);
  });

  test('not on a harmless edit of the same chain', async () => {
    const head = edit(BROKEN, 'src/app.module.ts', 'MailModule,\n', 'MailModule, // mail\n');
    expect(errors((await reviewOf(APP, head)).introduced)[0].anchor?.file).toBe('src/mail.module.ts');
  });
});

describe('a finding keeps its identity', () => {
  const { 'src/users.service.ts': service, ...rest } = BROKEN;
  const renamed = {
    ...edit(rest, 'src/users.module.ts', './users.service', './people.service'),
    'src/people.service.ts': `// People.\n${service}`,
  };

  test.each([
    ['when lines shift', edit(BROKEN, 'src/users.service.ts', '@Injectable', '\n\n@Injectable')],
    ['when its file is renamed', renamed],
  ])('%s', async (_, head) => {
    expect(await reviewOf(BROKEN, head)).toMatchObject({ introduced: [], fixed: [], passed: true });
    const [[before], [after]] = [await findingsOf('wiring/', BROKEN), await findingsOf('wiring/', head)];
    expect(after.fingerprint).toBe(before.fingerprint);
  });

  test('until it is fixed', async () => {
    expect(errors((await reviewOf(BROKEN, APP)).fixed)).toMatchObject([{ rule: 'wiring/unresolved-dependency' }]);
  });
});

describe('the gate', () => {
  const off = 'rules:\n  wiring/unresolved-dependency: false\n';

  test('cannot be loosened by the change itself', async () => {
    const { passed, config } = await reviewOf(APP, { ...BROKEN, [CONFIG]: off });
    expect([passed, config.changedFiles]).toEqual([false, [CONFIG]]);
  });

  test("follows the base branch's tip rather than the merge base", async () => {
    const branch = memorySnapshot({ ...APP, [CONFIG]: 'failOn: never\n' });
    const result = await review(memorySnapshot(APP), memorySnapshot(BROKEN), new FactsStore(), { branch });
    expect([result.passed, errors(result.introduced).length]).toEqual([true, 1]);
  });

  test('honours a new suppression comment, and names it', async () => {
    const head = edit(
      BROKEN,
      'src/users.service.ts',
      '  constructor',
      '  // wirecheck-ignore-next-line\n  constructor',
    );
    const { passed, suppressed } = await reviewOf(APP, head);
    expect(passed).toBe(true);
    expect(errors(suppressed)).toMatchObject([{ file: 'src/users.service.ts', line: 5 }]);
  });

  test('fails on a config that cannot be read, until a change repairs it', async () => {
    const base = { ...APP, [CONFIG]: 'failOn: sometimes\n' };
    const unrelated = await reviewOf(base, { ...base, 'README.md': 'Hello' });
    expect([unrelated.passed, unrelated.config.problems]).toMatchObject([
      false,
      [{ side: 'base', key: 'failOn', line: 1 }],
    ]);
    expect((await reviewOf(base, { ...APP, [CONFIG]: 'failOn: error\n' })).passed).toBe(true);
  });
});

describe('work', () => {
  function spy() {
    const seen: string[] = [];
    const rule: FileRule = {
      id: 'correctness/spy',
      severity: 'warning',
      description: 'Reports every file.',
      scope: 'file',
      check: (view) => {
        seen.push(view.file.path);
        return [{ at: view.site({ pos: 0, end: 0 }), message: 'Seen.' }];
      },
    };
    return { seen, rules: [rule] };
  }

  test('a disabled rule never runs, and an ignored one runs and is hidden', async () => {
    const run = async (config: string) => {
      const { seen, rules } = spy();
      const { findings } = await scan(memorySnapshot({ 'a.ts': '', [CONFIG]: config }), new FactsStore(), { rules });
      return [seen.length, findings.length];
    };
    expect(await run('failOn: error')).toEqual([1, 1]);
    expect(await run('rules: { correctness/spy: false }')).toEqual([0, 0]);
    expect(await run('ignore: { rules: [correctness/spy] }')).toEqual([1, 0]);
    expect(await run('ignore: { files: ["*.ts"] }')).toEqual([1, 0]);
  });

  test('an ignored file still feeds the graph', async () => {
    const config = { [CONFIG]: 'ignore: { files: ["**/mail.*"] }' };
    expect(await findingsOf('wiring/', { ...APP, ...config })).toEqual([]);
    expect(await findingsOf('wiring/', { ...BROKEN, ...config })).toHaveLength(1);
  });

  test('file rules run on the changed files only', async () => {
    const { seen, rules } = spy();
    await review(memorySnapshot(APP), memorySnapshot(BROKEN), new FactsStore(), { rules });
    expect(seen).toEqual(['src/mail.module.ts', 'src/mail.module.ts']);
  });

  test("a front end's rules run only when the change can reach the front end", async () => {
    let runs = 0;
    const check = () => {
      runs++;
      return [];
    };
    const rules = [{ id: 'angular/spy', severity: 'error', description: '', scope: 'project', check } as const];
    const base = { ...APP, 'web/main.ts': "import '@angular/core'; import './util';", 'web/util.ts': '' };
    const runsFor = async (head: Files) => {
      runs = 0;
      await review(memorySnapshot(base), memorySnapshot({ ...base, ...head }), new FactsStore(), { rules });
      return runs;
    };
    expect([await runsFor(BROKEN), await runsFor({ 'web/util.ts': 'export {};' })]).toEqual([0, 2]);
  });

  test('the changed files are read in one batch', async () => {
    const many = (text: string) => Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`src/f${i}.ts`, text]));
    const head = memorySnapshot({ ...APP, ...many('export const a = 2;') });
    const singles: string[] = [];
    const read = (path: string) => {
      singles.push(path);
      return head.read(path);
    };
    await review(memorySnapshot({ ...APP, ...many('export const a = 1;') }), { ...head, read }, new FactsStore());
    expect(singles.filter((path) => path.startsWith('src/f'))).toEqual([]);
  });

  test('a change to no source or config parses nothing', async () => {
    const { stats, passed } = await reviewOf(APP, { ...APP, 'README.md': 'Hello' });
    expect([passed, stats]).toEqual([true, { changed: 0, dependents: 0, parsed: 0 }]);
  });
});

describe('a changed file that cannot be read is unchecked, and causes no error elsewhere', () => {
  test.each([
    ['a syntax error', 'export class MailModule {'],
    ['too large', `${APP['src/mail.module.ts']}${' '.repeat(3 << 20)}`],
  ])('%s', async (_, text) => {
    const { introduced, unchecked } = await reviewOf(APP, { ...APP, 'src/mail.module.ts': text });
    expect(introduced.filter(({ severity }) => severity !== 'info')).toEqual([]);
    expect(unchecked.map(({ file }) => file)).toContain('src/mail.module.ts');
  });
});
