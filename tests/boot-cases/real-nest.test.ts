import { expect, test } from 'vitest';
import { loadCases } from '../support/cases.js';
import { runOnRealNest } from '../support/real-nest/index.js';

test.each(loadCases())('real Nest gives the verdicts of $name', async ({ base, head, verdicts, firstUse }) => {
  expect(await runOnRealNest(base)).toEqual({ verdict: verdicts.base });
  expect(await runOnRealNest(head)).toEqual({ verdict: verdicts.head, firstUse });
});
