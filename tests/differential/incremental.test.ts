import { expect, test } from 'vitest';
import type { Finding } from '../../src/findings/finding.js';
import { rules } from '../../src/rules/index.js';
import { reviewOf, scanOf } from '../support/analyse.js';
import { randomChange, randomEdit } from '../support/random-app/index.js';

/** These rules compare the two sides, so no scan has their findings. */
const COMPARING = new Set(rules.filter(({ scope }) => scope === 'change').map(({ id }) => id));

const SEEDS = Array.from({ length: 50 }, (_, index) => index + 1);
const CHANGES = SEEDS.flatMap((seed) => [
  { seed, ...randomChange(seed) },
  { seed, ...randomEdit(seed) },
]);

test.each(CHANGES)('the review equals the difference of two scans: seed $seed, $about', async ({ base, head }) => {
  const before = (await scanOf(base)).findings;
  const after = (await scanOf(head)).findings;
  const { introduced, fixed } = await reviewOf(base, head);
  expect(described(introduced.filter(({ rule }) => !COMPARING.has(rule)))).toEqual(described(subtract(after, before)));
  expect(described(fixed)).toEqual(described(subtract(before, after)));
});

function subtract(findings: Finding[], others: Finding[]) {
  const known = new Set(others.map(({ fingerprint }) => fingerprint));
  return findings.filter(({ fingerprint }) => !known.has(fingerprint));
}

/** Without the message, to which a review adds what the base reveals of the cause. */
function described(findings: Finding[]) {
  return findings
    .map(({ rule, severity, file, line, fingerprint }) => `${file}:${line} ${severity} ${rule} ${fingerprint}`)
    .sort();
}
