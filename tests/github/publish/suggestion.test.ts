import { createTwoFilesPatch } from 'diff';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseHunks } from '../../../src/github/publish/pull-diff.js';
import { toSuggestion } from '../../../src/github/publish/suggestion.js';

const text = (lines: string[], ending = '\n') => lines.map((line) => line + ending).join('');
const patch = (before: string, after: string, context = 3) =>
  createTwoFilesPatch('a/f.ts', 'b/f.ts', before, after, undefined, undefined, { context });

function suggest(base: string, head: string, fixed: string, context?: number) {
  return toSuggestion(patch(head, fixed, context), new Map([['f.ts', parseHunks(patch(base, head))]]));
}

const BASE = Array.from({ length: 30 }, (_, index) => `line ${index + 1}`);
const HEAD = BASE.with(9, 'changed').with(24, 'also changed');

it('merges nearby edits into one range', () => {
  const fixed = HEAD.with(10, 'two').with(7, 'one');
  expect(suggest(text(BASE), text(HEAD), text(fixed))).toEqual({
    file: 'f.ts',
    start: 8,
    end: 11,
    lines: ['one', 'line 9', 'changed', 'two'],
  });
});

it('restores a deleted line by borrowing its neighbour, without carriage returns', () => {
  const [base, head] = [text(BASE, '\r\n'), text(BASE.toSpliced(9, 1), '\r\n')];
  expect(suggest(base, head, base)).toMatchObject({ start: 9, end: 9, lines: ['line 9', 'line 10'] });
});

it.each([
  ['reaches outside the diff', HEAD.with(0, 'import').with(9, 'fixed')],
  ['spans two hunks', HEAD.with(9, 'fixed').with(24, 'fixed')],
])('offers nothing for a fix that %s', (_, fixed) => {
  expect(suggest(text(BASE), text(HEAD), text(fixed))).toBeUndefined();
});

it('offers nothing for a fix in two files', () => {
  const one = patch(text(HEAD), text(BASE.with(24, 'also changed')));
  const diff = new Map([['f.ts', parseHunks(patch(text(BASE), text(HEAD)))]]);
  expect(toSuggestion(one, diff)).toBeDefined();
  expect(toSuggestion(one + one.replaceAll('f.ts', 'g.ts'), diff)).toBeUndefined();
});

it('does alone exactly what the patch does', () => {
  const edits = fc.array(fc.tuple(fc.nat(12), fc.nat(2), fc.array(fc.constantFrom('x', '', '```'), { maxLength: 2 })), {
    minLength: 1,
    maxLength: 3,
  });
  const edited = (lines: string[], changes: [number, number, string[]][]) =>
    changes.reduce((result, [at, removed, added]) => result.toSpliced(at, removed, ...added), lines);
  let offered = 0;
  fc.assert(
    fc.property(edits, edits, fc.constantFrom(0, 3), (change, repair, context) => {
      const head = edited(BASE.slice(0, 12), change);
      const fixed = edited(head, repair);
      const suggestion = suggest(text(BASE.slice(0, 12)), text(head), text(fixed), context);
      if (!suggestion) return;
      offered++;
      const { start, end, lines } = suggestion;
      expect(head.toSpliced(start - 1, end - start + 1, ...lines)).toEqual(fixed);
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(offered).toBeGreaterThan(300);
});
