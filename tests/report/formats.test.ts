import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import type { ScanResult } from '../../src/findings/results.js';
import { annotations } from '../../src/report/annotations.js';
import { codeQuality } from '../../src/report/gitlab.js';
import { scanHtml } from '../../src/report/html.js';
import { scanJson } from '../../src/report/json.js';
import { reviewMarkdown, scanMarkdown } from '../../src/report/markdown-report.js';
import { sarif } from '../../src/report/sarif.js';
import { painter } from '../../src/report/terminal.js';
import { reviewText, scanText } from '../../src/report/text.js';
import { scan } from '../../src/review/scan.js';
import { rules } from '../../src/rules/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { reviewOf } from '../support/analyse.js';
import { githubToken } from '../support/secrets.js';
import { tagsOf, textOf, toHtml } from './markdown/render.js';
import { resultOf } from './results.js';

const tool = { version: '1.2.3', rules };

function inEveryFormat(result: ScanResult, snapshot = memorySnapshot({})) {
  return Object.entries({
    text: scanText(result, snapshot, painter(false)),
    html: scanHtml(result, snapshot, 'app'),
    json: scanJson(result),
    markdown: scanMarkdown(result),
    sarif: sarif(result.findings, result.unchecked, tool),
    github: annotations(result.findings, result.unchecked, result.passed),
    gitlab: codeQuality(result.findings),
  });
}

test.each([
  ['cli', ['text', 'html', 'json']],
  ['prComment', ['json', 'markdown', 'sarif', 'github', 'gitlab']],
] as const)('a finding of the %s surface is in its formats only', (surface, formats) => {
  const outputs = inEveryFormat(resultOf({ surfaces: [surface] }));
  expect(outputs.filter(([, output]) => output.includes('A needs B')).map(([format]) => format)).toEqual(formats);
});

test('a review honours surfaces too', async () => {
  const review = await reviewOf('', 'eval(code);');
  const shownIn = (surface: 'cli' | 'prComment') => {
    const result = { ...review, introduced: resultOf({ surfaces: [surface] }).findings };
    const outputs = [reviewText(result, memorySnapshot({}), painter(false)), reviewMarkdown(result)];
    return outputs.map((output) => output.includes('A needs B'));
  };
  expect([shownIn('cli'), shownIn('prComment')]).toEqual([
    [true, false],
    [false, true],
  ]);
});

test('no format repeats a secret, not even as the name of a provider', async () => {
  const snapshot = memorySnapshot({
    'src/keys.ts': `export const KEY = '${githubToken}';\neval(code);\n`,
    'src/main.ts': `import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { KEY } from './keys';
@Injectable() class Client { constructor(@Inject(KEY) key: string) {} }
@Module({ providers: [{ provide: KEY, useValue: 1 }] }) class KeyModule {}
@Module({ imports: [KeyModule], providers: [Client] }) class AppModule {}
NestFactory.create(AppModule);`,
  });
  const result = await scan(snapshot, new FactsStore(), { withModules: true });
  for (const [, output] of inEveryFormat(result, snapshot)) {
    expect(output).toContain('security/no-hardcoded-secrets');
    expect(output).toContain('wiring/unresolved-dependency');
    expect(output).not.toContain(githubToken.slice(4));
  }
});

describe('SARIF', () => {
  const load = createRequire(createRequire(import.meta.url).resolve('@microsoft/jest-sarif'));
  // The schema is draft 4, which the package's own validator reads.
  const Ajv = load('ajv');
  const ajv = new Ajv({ schemaId: 'auto', format: 'full' }).addMetaSchema(
    load('ajv/lib/refs/json-schema-draft-04.json'),
  );
  const validate = ajv.compile(load('./schemas/sarif-2.1.0-rtm.5.json'));
  const { findings } = resultOf(
    { rule: 'security/no-eval', file: 'my app/[id]#é.ts', anchor: { file: 'b.ts', line: 7, side: 'RIGHT' } },
    { rule: 'schema/require-timestamps', severity: 'info', message: 'See [here](there) and {0}.' },
  );
  const log = JSON.parse(sarif(findings, [{ file: 'c.ts', line: 1, reason: 'it is too large' }], tool));

  test('is valid, with findings and without', () => {
    for (const valid of [log, JSON.parse(sarif([], [], tool))]) expect(validate(valid) || validate.errors).toBe(true);
    expect(validate({ ...log, runs: [{ results: [] }] })).toBe(false);
  });

  test('names the rule and the place, and keeps text as text', () => {
    const [
      {
        results,
        tool: { driver },
      },
    ] = log.runs;
    expect(driver.rules[results[0].ruleIndex].id).toBe('security/no-eval');
    expect(results).toMatchObject([
      {
        level: 'error',
        locations: [{ physicalLocation: { artifactLocation: { uri: 'my%20app/%5Bid%5D%23%C3%A9.ts' } } }],
        relatedLocations: [{ physicalLocation: { region: { startLine: 7 } } }],
      },
      { level: 'note', message: { text: 'See \\[here\\](there) and {{0}}.' } },
    ]);
  });
});

test('annotations stay on one line each, and go on the changed line', () => {
  const { findings } = resultOf(
    { severity: 'info', file: 'a,b::c\n.ts', message: '100%\r\n::stop-commands::x' },
    { anchor: { file: 'b.ts', line: 7, side: 'RIGHT' }, help: 'Export it.' },
    { severity: 'warning', anchor: { file: 'b.ts', line: 7, side: 'LEFT' } },
  );
  expect(annotations(findings, [], false).split('\n')).toEqual([
    '::error file=b.ts,line=7,title=wiring/x::A needs B.%0AIt fails at a.ts:2.%0AExport it.',
    '::warning file=a.ts,line=2,title=wiring/x::A needs B.',
    '::notice file=a%2Cb%3A%3Ac%0A.ts,line=2,title=wiring/x::100%25%0D%0A::stop-commands::x',
    'Failed. 1 error, 1 warning, 1 note.',
    '',
  ]);
});

test("Code Quality has GitLab's required fields", () => {
  expect(JSON.parse(codeQuality(resultOf({}).findings))).toEqual([
    {
      description: 'A needs B.',
      check_name: 'wiring/x',
      fingerprint: 'f',
      severity: 'critical',
      location: { path: 'a.ts', lines: { begin: 2 } },
    },
  ]);
});

test("a scan's Markdown keeps text as text, and fits a job summary", () => {
  const odd = '<img src=x> [a](b) **c**';
  const html = toHtml(scanMarkdown(resultOf({ file: odd, message: odd, help: odd })));
  expect(tagsOf(html)).toEqual(['br', 'code', 'h2', 'h3', 'li', 'p', 'strong', 'sub', 'ul']);
  expect(textOf(html).split(odd)).toHaveLength(4);
  const long = scanMarkdown(resultOf(...Array(3000).fill({ message: 'x'.repeat(500) })));
  expect([long.length < 1_000_000, long.includes('and 2,000 more')]).toEqual([true, true]);
});
