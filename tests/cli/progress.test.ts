import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { withProgress } from '../../src/cli/progress.js';
import { FactsStore } from '../../src/facts/facts-store.js';
import { scan } from '../../src/review/scan.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const CLEAR = '\r\u001b[K';

beforeEach(() => void vi.stubEnv('TERM', 'xterm'));
afterEach(() => void vi.unstubAllEnvs());

async function drawn(isTTY: boolean, step: number) {
  let written = '';
  let time = 0;
  const snapshot = memorySnapshot({ 'a.ts': 'a;', 'b.ts': 'b;' });
  const terminal = { isTTY, write: (text: string) => (written += text) };
  await withProgress(
    (progress) => scan(snapshot, new FactsStore(), { progress }),
    terminal,
    () => (time += step),
  );
  return written;
}

test('a long scan shows each stage on one line, then clears it', async () => {
  const stages = [
    'Parsing 1/2',
    'Parsing 2/2',
    'Working out the wiring…',
    'Checking 1/2',
    'Checking 2/2',
    'Verifying fixes…',
  ];
  expect((await drawn(true, 1000)).split(CLEAR)).toEqual(['', ...stages, '']);
});

test('a short scan, and one that is not on a terminal, show nothing', async () => {
  expect([await drawn(true, 1), await drawn(false, 1000)]).toEqual(['', '']);
});
