import { expect, test } from 'vitest';
import type { Severity } from '../../src/findings/finding.js';
import { findingsOf, scanOf } from './analyse.js';

type Row = [name: string, code: string, ...expected: Severity[]];

/** One test for each row: the rule reports the code with exactly these severities. */
export function testSeverities(id: string, fixture: (code: string) => string, rows: Row[]) {
  test.each(rows)('%s', async (_name, code, ...expected) => {
    const { findings, unchecked } = await scanOf(fixture(code));
    // Code that does not parse would pass for code that is accepted.
    expect(unchecked.filter(({ reason }) => /syntax|pars/i.test(reason))).toEqual([]);
    expect(findings.filter(({ rule }) => rule === id).map(({ severity }) => severity)).toEqual(expected);
  });
}

export async function placesOf(id: string, fixture: Parameters<typeof findingsOf>[1]) {
  return (await findingsOf(id, fixture)).map(({ file, line }) => `${file}:${line}`);
}
