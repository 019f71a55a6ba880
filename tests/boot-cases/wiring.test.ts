import { diffLines } from 'diff';
import { describe, expect, test } from 'vitest';
import type { Anchor } from '../../src/findings/finding.js';
import { disagreement, wiring } from '../support/agreement.js';
import { reviewOf, scanOf } from '../support/analyse.js';
import { BOOTS, type BootCase, loadCases } from '../support/cases.js';

describe.each(loadCases())('$name', (bootCase) => {
  const { base, head, verdicts, firstUse } = bootCase;

  test('a scan of each side agrees with Nest', async () => {
    expect(disagreement((await scanOf(base)).findings, { verdict: verdicts.base })).toBeUndefined();
    expect(disagreement((await scanOf(head)).findings, { verdict: verdicts.head, firstUse })).toBeUndefined();
  });

  if (verdicts.head === BOOTS) {
    test('the review introduces no wiring error', async () => {
      expect(wiring((await reviewOf(base, head)).introduced, 'error')).toEqual([]);
    });
  }

  if (verdicts.head !== BOOTS || firstUse) {
    const severity = firstUse ? 'warning' : 'error';
    test(`the review introduces a wiring ${severity} on a changed line`, async () => {
      const introduced = wiring((await reviewOf(base, head)).introduced, severity);
      expect(introduced).not.toEqual([]);
      for (const { anchor } of introduced) expect(changedLines(bootCase)).toContainEqual(anchor);
    });
  }
});

function changedLines({ base, head }: BootCase): Anchor[] {
  return Object.keys({ ...base, ...head }).flatMap((file) => {
    const anchors: Anchor[] = [];
    const line = { LEFT: 1, RIGHT: 1 };
    for (const { added, removed, count } of diffLines(base[file] ?? '', head[file] ?? '')) {
      for (let left = count; left > 0; left--) {
        if (added) anchors.push({ file, line: line.RIGHT, side: 'RIGHT' });
        if (removed) anchors.push({ file, line: line.LEFT, side: 'LEFT' });
        if (!added) line.LEFT++;
        if (!removed) line.RIGHT++;
      }
    }
    return anchors;
  });
}
