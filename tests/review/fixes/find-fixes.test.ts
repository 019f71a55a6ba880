import { describe, expect, test } from 'vitest';
import { FactsStore } from '../../../src/facts/facts-store.js';
import { textOf } from '../../../src/review/changes.js';
import { review } from '../../../src/review/review.js';
import { scan } from '../../../src/review/scan.js';
import type { FileRule, ProjectRule, Rule } from '../../../src/rules/rule.js';
import { memorySnapshot } from '../../../src/source/memory-snapshot.js';
import { gitApply } from './git-apply.js';

/** Reports each use of a name, and proposes each replacement in turn. */
function banning(name: string, replacements: string[], severity: Rule['severity'] = 'warning'): FileRule {
  return {
    id: `test/no-${name}`,
    severity,
    description: '',
    scope: 'file',
    check: (view) =>
      view
        .nodes('identifier')
        .filter((node) => node.name === name)
        .map(({ pos, end }) => ({
          at: view.site({ pos, end }),
          message: name,
          repairs: () =>
            replacements.map((text) => ({ title: `Use ${text}`, edits: [{ path: view.file.path, pos, end, text }] })),
        })),
  };
}

/** Counts its runs, and reports in the first file when any file holds a word. */
function watching(word: string) {
  const rule: ProjectRule & { runs: number } = {
    id: 'test/watcher',
    severity: 'warning',
    description: '',
    scope: 'project',
    runs: 0,
    check(program) {
      rule.runs++;
      const paths = [...program.files.keys()];
      const seen = paths.some((path) => textOf(program.snapshot, path).includes(word));
      return seen ? [{ at: { path: paths[0] ?? '', line: 1 }, message: word }] : [];
    },
  };
  return rule;
}

const scanWith = (files: Record<string, string | Uint8Array>, ...rules: Rule[]) =>
  scan(memorySnapshot(files), new FactsStore(), { rules });

const titles = async (...args: Parameters<typeof scanWith>) =>
  (await scanWith(...args)).findings.map(({ fix }) => fix?.title);

describe('a candidate is refused when it', () => {
  test.each([
    ['leaves the finding', '(old)'],
    ['breaks the syntax', '('],
    ['hides the finding', '\n// wirecheck-disable-next-line test/no-old\nold'],
    ['brings a new warning', 'worse'],
    ['brings a new warning in another file', 'watched'],
    ['imports a name twice', "fresh);\nimport { use } from 'b';\n(0"],
  ])('%s', async (_, bad) => {
    const files = { 'a.ts': '', 'b.ts': "import { use } from 'a';\nuse(old);\n" };
    const rules = [banning('old', [bad, 'fresh']), banning('worse', []), watching('watched')];
    expect(await titles(files, ...rules)).toEqual(['Use fresh']);
  });

  test('but not for a warning that was there, or for a new note', async () => {
    const rules = [banning('old', ['noted']), banning('worse', []), banning('noted', [], 'info')];
    expect(await titles({ 'a.ts': 'use(old);\nuse(worse);\n' }, ...rules)).toEqual(['Use noted', undefined]);
  });

  test('nor for a warning in a file that the change did not reach', async () => {
    const old = banning('old', []);
    const elsewhere: FileRule = {
      ...old,
      check: (view) =>
        [...old.check(view, {})].map((report) => ({
          ...report,
          repairs: () => [
            {
              title: 'Edit both',
              edits: [
                { path: 'a.ts', pos: 0, end: 3, text: 'fresh' },
                { path: 'b.ts', pos: 0, end: 0, text: 'more;\n' },
              ],
            },
          ],
        })),
    };
    const base = { 'a.ts': '', 'b.ts': 'worse;\n' };
    const [before, after] = [memorySnapshot(base), memorySnapshot({ ...base, 'a.ts': 'old;\n' })];
    const { introduced } = await review(before, after, new FactsStore(), { rules: [elsewhere, banning('worse', [])] });
    expect(introduced.map(({ fix }) => fix?.title)).toEqual(['Edit both']);
  });
});

describe('git applies the patch of', () => {
  test.each([
    ['a byte-order mark', 'a.ts', '\uFEFFold;\nrest;\n'],
    ['CRLF', 'a.ts', 'one;\r\nold;\r\nrest;\r\n'],
    ['mixed line endings', 'a.ts', 'one;\r\nold;\nrest;\r\n'],
    ['no final newline', 'a.ts', 'one;\nold'],
    ['a path with spaces', 'my app/a b.ts', 'old;\n'],
    ['a path outside ASCII', 'café/模块 "1".ts', 'old; // é\n'],
  ])('%s', async (_, path, text) => {
    const { combinedFix } = await scanWith({ [path]: text, 'z.ts': 'old' }, banning('old', ['fresh']));
    expect(gitApply({ [path]: text, 'z.ts': 'old' }, combinedFix?.patch ?? '')).toEqual({
      [path]: text.replace('old', 'fresh'),
      'z.ts': 'fresh',
    });
  });
});

test.each([
  ['UTF-16', Buffer.from('\uFEFFold;\n', 'utf16le')],
  ['Latin-1', Buffer.from('old; // é\n', 'latin1')],
])('a file in %s gets no fix', async (_, content) => {
  expect(await titles({ 'a.ts': content }, banning('old', ['fresh']))).toEqual([undefined]);
});

test('each fix stands alone, and the combined fix has them all', async () => {
  const files = { 'a.ts': 'use(old, old);\n' };
  const { findings, combinedFix } = await scanWith(files, banning('old', ['fresh']));
  expect(findings.map(({ fix }) => gitApply(files, fix?.patch ?? '')['a.ts'])).toEqual([
    'use(fresh, old);\n',
    'use(old, fresh);\n',
  ]);
  expect(gitApply(files, combinedFix?.patch ?? '')).toEqual({ 'a.ts': 'use(fresh, fresh);\n' });
});

test('fixes that clash are combined by repairing again', async () => {
  const files = { 'a.ts': 'old;\nstale;\n' };
  const withHeader = (rule: FileRule): FileRule => ({
    ...rule,
    check: (view) =>
      [...rule.check(view, {})].map((report) => ({
        ...report,
        async *repairs(context) {
          for await (const { title, edits } of report.repairs?.(context) ?? []) {
            yield { title, edits: [{ path: 'a.ts', pos: 0, end: 0, text: `// ${title}\n` }, ...edits] };
          }
        },
      })),
  });
  const rules = [banning('old', ['fresh']), banning('stale', ['crisp'])].map(withHeader);
  const { combinedFix } = await scanWith(files, ...rules);
  expect(gitApply(files, combinedFix?.patch ?? '')).toEqual({ 'a.ts': '// Use crisp\n// Use fresh\nfresh;\ncrisp;\n' });
});

describe('the cost', () => {
  const many = Object.fromEntries(
    Array.from({ length: 100 }, (_, index) => [`f${index}.ts`, `use(${index}, old);\nuse(old);\nuse(old);\n`]),
  );

  test('of 300 mechanical fixes is one more analysis of the whole program', async () => {
    const watcher = watching('watched');
    const found = await titles(many, banning('old', ['fresh']), watcher);
    expect(found).toEqual(Array(300).fill('Use fresh'));
    expect(watcher.runs).toBe(2);
  });

  test('is nothing when no finding has a repair', async () => {
    const [watcher, store] = [watching('watched'), new FactsStore()];
    await scan(memorySnapshot(many), store, { rules: [banning('old', []), watcher] });
    expect([watcher.runs, store.parsed]).toEqual([1, 100]);
  });

  test('is bounded when every candidate does harm far away', async () => {
    const watcher = watching('watched');
    const { findings } = await scanWith({ 'a.ts': '', ...many }, banning('old', ['watched']), watcher);
    expect(findings.filter(({ fix }) => fix)).toEqual([]);
    expect(watcher.runs).toBeLessThan(60);
  });
});
