import { expect, test } from 'vitest';
import { disagreement, wiring } from '../support/agreement.js';
import { scanOf } from '../support/analyse.js';
import { BOOTS } from '../support/cases.js';
import { randomApp } from '../support/random-app/index.js';
import { runOnRealNest } from '../support/real-nest/index.js';

const APPS = 100;

test('random apps get the verdict of real Nest (`npm run differential` is the long run)', async () => {
  const disagreements: string[] = [];
  let booting = 0;
  for (let seed = 1; seed <= APPS; seed++) {
    const files = randomApp(seed);
    const [outcome, { findings }] = await Promise.all([runOnRealNest(files), scanOf(files)]);
    const problem = disagreement(findings, outcome);
    if (problem) disagreements.push(`seed ${seed}: ${problem}`);
    if (outcome.verdict === BOOTS) booting++;
  }
  // Agreement says little unless both verdicts are common.
  expect(booting).toBeGreaterThan(APPS / 3);
  expect(APPS - booting).toBeGreaterThan(APPS / 3);
  // This app has a cycle through an optional dependency. Nest's verdict on one is a race, so it gets a warning only.
  expect(disagreements).toEqual([expect.stringMatching(/^seed 82: missed: A circular dependency/)]);
  expect(wiring((await scanOf(randomApp(82))).findings, 'warning')).toMatchObject([
    { rule: 'wiring/circular-dependency' },
  ]);
});
