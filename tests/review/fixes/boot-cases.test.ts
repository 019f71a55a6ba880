import { expect, test } from 'vitest';
import { wiring } from '../../support/agreement.js';
import { reviewOf, scanOf } from '../../support/analyse.js';
import { BOOTS, loadCases } from '../../support/cases.js';
import { runOnRealNest } from '../../support/real-nest/index.js';
import { gitApply } from './git-apply.js';

/** Nothing in the repository says what should be provided, or the remedy is a matter of design. */
const WITHOUT_FIX = new Set([
  'abstract-class-becomes-interface',
  'controller-is-not-a-provider',
  'export-configures-nothing',
  'factory-cycle',
  'factory-inject-no-longer-optional',
  'filter-on-inherited-method',
  'gateway-guard',
  'middleware-list-with-exclusions',
  'object-member-token',
  'pipe-on-custom-parameter',
  'provider-injects-its-own-token',
  'symbol-declared-twice',
  'symbol-made-on-each-call',
  'transient-gains-a-consumer',
  'undefined-provider-entry',
]);

const failing = loadCases().filter(({ verdicts }) => verdicts.head !== BOOTS);

test('at least 85% of the failing heads are expected to get a fix', () => {
  expect(failing.filter(({ name }) => !WITHOUT_FIX.has(name)).length / failing.length).toBeGreaterThanOrEqual(0.85);
});

test.each(failing)('every fix for $name boots on real Nest', async ({ name, base, head }) => {
  const [review, scan] = [await reviewOf(base, head), await scanOf(head)];
  const errors = wiring(review.introduced, 'error');
  expect(errors.length > 0 && errors.every(({ fix }) => fix)).toBe(!WITHOUT_FIX.has(name));

  const fixes = errors.flatMap(({ fix }) => fix ?? []);
  // A scan knows no common cause, so only its fixes together need be complete.
  if (review.combinedFix && fixes.length) fixes.push(review.combinedFix);
  if (scan.combinedFix && wiring(scan.findings, 'error').every(({ fix }) => fix)) fixes.push(scan.combinedFix);
  for (const patch of new Set(fixes.map((fix) => fix.patch))) {
    expect(await runOnRealNest(gitApply(head, patch)), patch).toEqual({ verdict: BOOTS });
  }
});
