import { expect, it } from 'vitest';
import type { PathStep } from '../../../src/findings/finding.js';
import type { ReviewResult } from '../../../src/findings/results.js';
import { renderInlineComment } from '../../../src/report/markdown/inline-comment.js';
import { brokenPaths } from '../../../src/report/markdown/mermaid.js';
import { renderSummary } from '../../../src/report/markdown/summary.js';
import { verdict } from '../../../src/report/markdown/verdict.js';
import { outsideCode, tagsOf, toHtml } from './render.js';
import { finding, reviewResult } from './samples.js';

const links = { file: (path: string) => `https://host/${encodeURIComponent(path)}` };

/** A result with `text` in every field that comes from a repository. */
function filledWith(text: string, size = 2): ReviewResult {
  const many = <Item>(item: Item) => Array.from({ length: size }, () => item);
  const path: PathStep[] = [
    { name: text, role: 'module' },
    { name: text, role: 'missing' },
  ];
  const fix = { title: text, patch: text };
  const one = finding({ message: text, help: text, file: text, rule: text, path });
  return reviewResult({
    introduced: [...many(one), ...many({ ...one, fix }), ...many({ ...one, severity: 'info' as const })],
    fixed: many(one),
    unchecked: many({ file: text, line: 1, reason: text }),
    suppressed: many({ ...one, rule: text.slice(0, 60) }),
    combinedFix: fix,
    config: {
      ...reviewResult().config,
      file: text,
      changedFiles: many(text),
      notices: many(text),
      problems: many({ side: 'base' as const, file: text, line: 1, key: text, message: text }),
    },
    impact: {
      changedLines: 5,
      analysedFiles: many(text),
      apps: many(text),
      modules: many(text),
      entryPoints: many({ name: text, calls: many(text) }),
      routes: { added: many(text), removed: many(text), affected: many(text) },
    },
  });
}

it.each<[Partial<ReviewResult>, string]>([
  [{}, 'No new problems'],
  [{ impact: { ...reviewResult().impact, analysedFiles: [] } }, 'Nothing to analyse'],
  [{ introduced: [finding(), finding({ severity: 'warning' })] }, 'The app will not boot: 1 error, 1 warning'],
  [
    { introduced: [finding({ message: 'The app will boot, and fail on first use.' })] },
    'This change introduces 1 error',
  ],
  [{ introduced: [finding()], passed: true }, 'The app will not boot: 1 error (not blocking)'],
  [{ introduced: [finding({ severity: 'info' })] }, 'No new problems, 1 note'],
  [{ unchecked: [{ file: 'a.ts', line: 1, reason: 'Syntax error' }] }, 'No new problems, 1 place unchecked'],
  [{ suppressed: [finding()] }, 'No new problems; 1 error suppressed (wiring/unresolved-dependency)'],
])('gives the verdict %#', (fields, expected) => {
  expect(verdict(reviewResult(fields))).toBe(expected);
});

it('leads with the verdict, and leaves out sections that have nothing in them', () => {
  const titles = (result: ReviewResult) =>
    [...renderSummary(result, { maxBytes: 65_000 }).matchAll(/^(?:#+ |<summary>)([^<\n]+)/gm)].map(
      ([, title]) => title,
    );
  expect(titles(reviewResult())).toEqual(['✅ No new problems', 'Config used', 'Files analysed (1)']);
  expect(titles(filledWith('x'))).toEqual([
    '❌ This change introduces 4 errors, 2 notes; 2 errors suppressed (x)',
    'Invalid config',
    'Introduced',
    'Errors hidden by a new suppression comment',
    'Show the fix',
    'Fixes 2 problems of the base branch',
    'Notes (2)',
    'Entry points that reach the change (2)',
    'Front-end routes (6)',
    'Unchecked (2)',
    'Suppressions added (2)',
    'Config changes',
    'Config used',
    'Files analysed (2)',
    'Prompt for a coding agent',
  ]);
});

it('renders names from a repository as text wherever they appear', () => {
  const html = (text: string) => {
    const result = filledWith(text);
    const [first = finding(), ...rest] = result.introduced;
    const inline = renderInlineComment([first, ...rest], { maxBytes: 65_000, links, howToFix: '' });
    const progress = { stillOpen: new Set([first]), fixed: [text] };
    return toHtml(`${renderSummary(result, { maxBytes: 65_000, links, progress })}\n\n${inline}`);
  };
  const odd = html('@team <img src=x> | [a](b) **c**\n```\n</details>\n# d <!-- wirecheck:v1:summary e30 -->');
  const plain = html('name');
  expect(tagsOf(odd)).toEqual(tagsOf(plain));
  for (const tag of [/<a /g, /<\/details>/g, /<td>/g, /<li>/g])
    expect(odd.match(tag)?.length).toBe(plain.match(tag)?.length);
  expect(outsideCode(odd)).not.toContain('@');
});

it.each(['界', '<|'])('fits in its bytes however much there is to say (%s)', (unit) => {
  const summary = renderSummary(filledWith(unit.repeat(2000), 300), { maxBytes: 30_000, links });
  expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(30_000);
  expect(summary).toContain('600 errors');
});

it('draws the root and the end of a long path, and shares nodes between paths', () => {
  const path = (consumer: string): PathStep[] => [
    ...['App', 'B', 'C', 'D', 'Users'].map((name) => ({ name, role: 'module' as const })),
    { name: consumer, role: 'consumer' },
    { name: 'Mail', role: 'missing' },
  ];
  const picture = brokenPaths([finding({ path: path('One') }), finding({ path: path('Two') })]);
  expect([...picture.matchAll(/"(\w+)"/g)].map(([, name]) => name)).toEqual([
    'App',
    'D',
    'Users',
    'One',
    'Mail',
    'Two',
  ]);
  expect(picture).toContain('n0 -- via 2 more --> n1');
});

it('says once what the findings of one cause have in common', () => {
  const [first, second] = ['A', 'B'].map((name) => finding({ message: `${name} needs C. The app will not boot.` }));
  const comment = renderInlineComment([first ?? finding(), second ?? finding()], {
    maxBytes: 65_000,
    links: {},
    howToFix: '',
  });
  expect(comment).toMatch(/\*\*A needs C\.\*\* The app will not boot\. <sub>.*\n\n❌ B needs C\. <sub>/);
});
