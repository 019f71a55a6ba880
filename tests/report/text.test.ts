import { stripVTControlCharacters } from 'node:util';
import { expect, it } from 'vitest';
import { scanJson } from '../../src/report/json.js';
import { painter } from '../../src/report/terminal.js';
import { scanText } from '../../src/report/text.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { resultOf } from './results.js';

it('shows the code, the cause and the fix, with errors last', () => {
  const result = resultOf(
    {
      anchor: { file: 'b.ts', line: 7, side: 'LEFT' },
      fix: { title: 'Export B', patch: '--- a/b.ts\n+++ b/b.ts\n@@ -1,2 +1,2 @@\n same\n-old\n+new\n' },
    },
    { severity: 'info', message: 'A matter of taste.' },
  );
  const snapshot = memorySnapshot({ 'a.ts': 'one\r\n\ttwo\r\n' });
  const text = scanText(result, snapshot, painter(false));
  expect(text).toBe(`info a.ts:2 wiring/x
  A matter of taste.

error a.ts:2 wiring/x
  A needs B.
    1 | one
  > 2 |   two
  Caused by removing b.ts:7 of the base.
  Fix: Export B
    b.ts
    -old
    +new

Failed. 1 error, 1 note in 1 file.
Health score 61/100. Injections: 2 resolved, 1 missing, 0 unknown.
`);
  expect(stripVTControlCharacters(scanText(result, snapshot, painter(true)))).toBe(text);
});

it('lets no control character from a repository through', () => {
  const odd = 'a\u001b[2J\u009b\u202e\r\nb';
  const result = resultOf({ file: odd, message: odd, help: odd, line: 1 });
  for (const output of [scanText(result, memorySnapshot({ [odd]: odd }), painter(false)), scanJson(result)]) {
    expect(['\u001b', '\u009b', '\u202e', '\r', '\nb'].filter((unsafe) => output.includes(unsafe))).toEqual([]);
  }
  expect(JSON.parse(scanJson(result)).findings[0].file).toBe(odd);
});

it("keeps a secret out of its own frame and a neighbour's", () => {
  const result = resultOf({ secretLines: [2] }, { line: 1, secretLines: [2] });
  const text = scanText(result, memorySnapshot({ 'a.ts': 'shown\nhunter2' }), painter(false));
  expect([text.includes('shown'), text.includes('hunter2')]).toEqual([true, false]);
});

it('leaves internal fields out of JSON', () => {
  const [finding] = JSON.parse(scanJson(resultOf({ cause: 'c', path: [] }))).findings;
  expect(Object.keys(finding)).toEqual(['rule', 'severity', 'message', 'file', 'line', 'fingerprint']);
});

it('counts a finding that is kept off the terminal, but does not print it', () => {
  const text = scanText(resultOf({ surfaces: ['ciFailure'] }), memorySnapshot({}), painter(false));
  expect(text).toMatch(/^Failed\. 1 error/);
});
