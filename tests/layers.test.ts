import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { extractFacts } from '../src/facts/extract/extract-facts.js';

const SOURCE = new URL('../src/', import.meta.url);

const ANALYSIS = ['facts', 'resolve', 'evaluate', 'frameworks', 'calls', 'edits', 'rules', 'config', 'review'];

/** What each layer may import, besides `findings`. docs/architecture.md gives the reasons. */
const MAY_IMPORT: Record<string, string[]> = {
  findings: [],
  source: [],
  facts: ['source'],
  cache: ['facts'],
  resolve: ['source', 'facts'],
  evaluate: ['facts', 'resolve'],
  frameworks: ['facts', 'resolve', 'evaluate'],
  calls: ['facts', 'resolve', 'evaluate', 'frameworks'],
  edits: ['source', 'facts', 'resolve'],
  rules: ['source', 'facts', 'resolve', 'evaluate', 'frameworks', 'calls', 'edits'],
  config: ['source', 'facts'],
  review: ['source', ...ANALYSIS],
  report: ['source'],
  jobs: [],
  github: ['report', 'jobs'],
  server: ['source', 'facts', 'cache', 'review', 'jobs', 'github'],
  cli: ['source', 'facts', 'cache', 'resolve', 'config', 'rules', 'review', 'report', 'server'],
  'index.ts': ['server'],
};

const DOES_IO = /^(node:)?(fs|child_process|net|https?|http2|dgram|dns|tls|worker_threads)(\/|$)/;

const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts'));

const imports = new Map(
  files.map((path) => [
    path,
    extractFacts(path, readFileSync(new URL(path, SOURCE), 'utf8')).facts.requests.map(({ specifier, typeOnly }) => ({
      target: specifier.startsWith('.')
        ? posix.join(posix.dirname(path), specifier).replace(/\.js$/, '.ts')
        : specifier,
      isOwn: specifier.startsWith('.'),
      typeOnly,
    })),
  ]),
);

const layerOf = (path: string) => path.split('/')[0];

test('imports point one way', () => {
  const breaches = files.flatMap((path) => {
    const allowed = [layerOf(path), 'findings', ...(MAY_IMPORT[layerOf(path)] ?? [])];
    return (imports.get(path) ?? [])
      .filter(({ isOwn, target }) => isOwn && !allowed.includes(layerOf(target)))
      .map(({ target }) => `${path} imports ${target}`);
  });
  expect(breaches).toEqual([]);
});

test('nothing that the analysis loads does I/O', () => {
  const loaded = new Set(files.filter((path) => ANALYSIS.includes(layerOf(path))));
  const breaches: string[] = [];
  for (const path of loaded) {
    for (const { target, isOwn, typeOnly } of imports.get(path) ?? []) {
      if (typeOnly) continue;
      if (isOwn) loaded.add(target);
      else if (DOES_IO.test(target)) breaches.push(`${path} imports ${target}`);
    }
  }
  expect(breaches).toEqual([]);
});

test('the architecture page has a row for each layer', () => {
  const page = readFileSync(new URL('../docs/architecture.md', import.meta.url), 'utf8');
  const layers = new Set(files.filter((path) => path.includes('/')).map(layerOf));
  expect([...layers].filter((layer) => !page.includes(`| \`${layer}/\``))).toEqual([]);
});
