import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { changedConfigFiles, isConfigFile } from '../../src/config/config-files.js';
import { filterIgnored } from '../../src/config/ignore.js';
import { loadConfig } from '../../src/config/load-config.js';
import { settingsSchema } from '../../src/config/schema.js';
import { healthScore } from '../../src/config/score.js';
import type { RuleDefaults } from '../../src/config/settings.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const OWN = '.github/wirecheck.yml';
const wiring: RuleDefaults = { id: 'wiring/unresolved-dependency', severity: 'error' };
const noEval: RuleDefaults = { id: 'security/no-eval', severity: 'error' };
const manual: RuleDefaults = {
  id: 'architecture/no-manual-instantiation',
  severity: 'info',
  options: { excludeClasses: [] },
};

const load = (files: Record<string, string | Uint8Array>) =>
  loadConfig(memorySnapshot(files), [wiring, noEval, manual]);
const json = (value: object) => JSON.stringify(value, null, 2);

describe('the defaults', () => {
  it.each<Record<string, string>>([{}, { [OWN]: '' }, { [OWN]: 'rules:\n  # none yet\nignore:' }])(
    'apply to %j',
    async (files) => {
      const { config, problems } = await load(files);
      expect(problems).toEqual([]);
      expect(config).toMatchObject({ failOn: 'error', reviewDrafts: true, comments: true, minScore: undefined });
      const findings = [{ rule: noEval.id, file: 'a.ts' }];
      expect(filterIgnored(findings, config.ignore)).toBe(findings);
    },
  );

  it('keep tests and output from rules, but not from wiring', async () => {
    const { config } = await load({});
    const subjects = ['src/a.ts', 'src/build/a.ts', 'src/app.config.ts', 'src/latest/a.ts'];
    const others = ['src/a.spec.tsx', 'src/seeders/a.ts', 'app/dist/src/a.js', 'jest.config.ts', 'a.d.ts'];
    expect([...subjects, ...others].filter((path) => config.runsOn(noEval.id, path))).toEqual(subjects);
    expect(config.runsOn(wiring.id, 'src/seeders/a.ts')).toBe(true);
  });
});

describe(OWN, () => {
  it('sets up rules, and wins over nestjs-doctor', async () => {
    const text = `
rules:
  ${wiring.id}: warning
  ${noEval.id}: true
  ${manual.id}: { surfaces: [cli], excludeClasses: [A], options: { excludeClasses: [B] } }
categories: { security: false }
include: ['src/**']
exclude: ['src/old/**', '!src/old/kept.ts']
failOn: never`;
    const { config, file } = await load({
      [OWN]: Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
      '.nestjs-doctor.json': json({ minScore: 50 }),
    });
    expect([file, config.failOn, config.minScore]).toEqual([OWN, 'never', undefined]);
    expect([config.runs(noEval.id), config.runs(manual.id)]).toEqual([false, true]);
    expect(config.settingsFor(wiring, 'a.ts').severity).toBe('warning');
    expect(config.settingsFor(manual, 'a.ts')).toEqual({
      severity: 'info',
      surfaces: ['cli'],
      options: { excludeClasses: ['A'] },
    });
    const subjects = ['src/a.ts', 'src/old/kept.ts', 'db/schema.prisma'];
    expect([...subjects, 'src/old/a.ts', 'lib/a.ts'].filter((path) => config.isSubject(path))).toEqual(subjects);
  });

  it('lets an ignored rule run, and hides its findings', async () => {
    const { config } = await load({ [OWN]: `ignore: { rules: [${noEval.id}], files: ['gen/**'] }` });
    const kept = { rule: manual.id, file: 'src/gen/a.ts' };
    const hidden = [
      { rule: noEval.id, file: 'a.ts' },
      { rule: manual.id, file: 'gen/.x/a.ts' },
    ];
    expect(config.runsOn(noEval.id, 'gen/a.ts')).toBe(true);
    expect(filterIgnored([...hidden, kept], config.ignore)).toEqual([kept]);
  });

  it.each([
    ['rule: {}', 2, 'rule', 'Did you mean "rules"?'],
    ['rules:\n  no-eval: false', 3, 'rules.no-eval', 'Did you mean "security/no-eval"?'],
    [`rules:\n  ${noEval.id}: off`, 3, `rules.${noEval.id}`, 'Did you mean "false"?'],
    [`rules:\n  ${noEval.id}:\n    severity: warn`, 4, `rules.${noEval.id}.severity`, 'Did you mean "warning"?'],
    [`rules:\n  ${noEval.id}:\n    enable: false`, 4, `rules.${noEval.id}.enable`, 'Did you mean "enabled"?'],
    [`rules:\n  ${noEval.id}: { options: { x: 1 } }`, 3, `rules.${noEval.id}.options.x`, 'no such option'],
    [
      `rules:\n  ${manual.id}: { options: { excludeClasses: A } }`,
      3,
      `rules.${manual.id}.options.excludeClasses`,
      'a list',
    ],
    ['ignore:\n  rules:\n    - security/no-evil', 4, 'ignore.rules[0]', 'Did you mean "security/no-eval"?'],
    ['categories: { securty: false }', 2, 'categories.securty', 'Did you mean "security"?'],
    ['exclude: [""]', 2, 'exclude[0]', 'Must not be empty'],
    ['minScore: 101', 2, 'minScore', 'at most 100'],
    ['exclude:\n  - **/old.ts', 3, '', 'Put quotes around a glob'],
    ['failOn: error', 2, '', 'must be unique'],
  ])('rejects %j', async (text, line, key, message) => {
    const { config, problems } = await load({ [OWN]: `failOn: never\n${text}` });
    expect(problems).toEqual([{ file: OWN, line, key, message: expect.stringContaining(message) }]);
    expect(config.failOn).toBe('error');
  });

  it('reads CR line endings', async () => {
    expect((await load({ [OWN]: '# note\rminScore: 5\r' })).config.minScore).toBe(5);
  });

  it('points out a misnamed file', async () => {
    expect((await load({ '.github/wirecheck.yaml': '' })).notices).toEqual([expect.stringContaining('Rename it')]);
  });

  it('matches the published JSON Schema', () => {
    const published = JSON.parse(readFileSync(new URL('../../schema/wirecheck.schema.json', import.meta.url), 'utf8'));
    expect(published).toEqual(z.toJSONSchema(settingsSchema, { target: 'draft-7' }));
  });
});

describe("nestjs-doctor's config", () => {
  it('comes from the first readable place, with its severities and exclusions', async () => {
    const manifest = { 'package.json': json({ 'nestjs-doctor': { minScore: 3 } }) };
    const { config, file, notices } = await load({
      ...manifest,
      'nestjs-doctor.config.json': '{ oops',
      '.nestjs-doctor.json': json({ minScore: 2 }),
    });
    expect([file, config.minScore]).toEqual(['.nestjs-doctor.json', 2]);
    expect(notices).toEqual([expect.stringContaining('not valid JSON (line 1)')]);
    expect(config.settingsFor(manual, 'a.ts').severity).toBe('error');
    expect(config.isSubject('src/build/a.ts')).toBe(false);
    expect((await load(manifest)).config.minScore).toBe(3);
    expect(
      (await load({ 'package.json': json({ devDependencies: { 'nestjs-doctor': '0.8' } }) })).file,
    ).toBeUndefined();
  });

  it('loses only its faulty entries', async () => {
    const rules = { 'security/no-evil': false, 'custom/x': false, [noEval.id]: { enabled: false, surfaces: ['tty'] } };
    const { config, problems, notices } = await load({ '.nestjs-doctor.json': json({ rules, customRulesDir: 'r' }) });
    expect([problems, config.runs(noEval.id)]).toEqual([[], false]);
    expect(notices).toEqual([
      expect.stringContaining('surfaces[0] was skipped'),
      expect.stringMatching(/^\.nestjs-doctor\.json:3: .*Did you mean "security\/no-eval"/),
      expect.stringContaining('customRulesDir were not run'),
    ]);
  });

  it("is replaced by a package's own, with globs relative to each package", async () => {
    const { config } = await load({
      '.nestjs-doctor.json': json({
        rules: { [noEval.id]: false },
        exclude: ['src/old/**'],
        ignore: { rules: [manual.id] },
      }),
      'a/package.json': json({ 'nestjs-doctor': { ignore: { files: ['gen/**'] } } }),
      'b/package.json': '{}',
    });
    const paths = ['a/x.ts', 'b/x.ts', 'a/src/old/x.ts'];
    expect([config.runs(noEval.id), paths.filter((path) => config.runsOn(noEval.id, path))]).toEqual([
      true,
      ['a/x.ts'],
    ]);
    const findings = ['a/x.ts', 'a/gen/x.ts', 'b/x.ts'].map((file) => ({ rule: manual.id, file }));
    expect(filterIgnored(findings, config.ignore)).toEqual([findings[0]]);
  });
});

it('counts a package.json as changed config only when its config changed', () => {
  const side = (version: string, minScore: number, rest = {}) =>
    memorySnapshot({
      'package.json': json({ version, 'nestjs-doctor': {} }),
      'a/package.json': json({ 'nestjs-doctor': { minScore } }),
      ...rest,
    });
  expect(changedConfigFiles(side('1', 1), side('2', 2, { [OWN]: '' }))).toEqual([OWN, 'a/package.json']);
  expect(['a/.nestjs-doctor.json', 'package.json'].map(isConfigFile)).toEqual([true, false]);
});

it('scores by weight for each file', () => {
  const findings = [
    { rule: noEval.id, severity: 'error' },
    { rule: 'performance/x', severity: 'warning' },
  ] as const;
  expect([10, 0, 0.5].map((files) => healthScore(findings, files))).toEqual([94, 100, 0]);
});
