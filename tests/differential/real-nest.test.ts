import { expect, test } from 'vitest';
import { disagreement } from '../support/agreement.js';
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
  expect(disagreements).toEqual([]);
});
