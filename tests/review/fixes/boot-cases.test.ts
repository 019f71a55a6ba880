import { expect, test } from 'vitest';
import { wiring } from '../../support/agreement.js';
import { reviewOf } from '../../support/analyse.js';
import { BOOTS, loadCases } from '../../support/cases.js';
import { runOnRealNest } from '../../support/real-nest/index.js';
import { gitApply } from './git-apply.js';

/** The everyday mistakes. The other cases probe corners, where more often nothing says what should be provided. */
const EVERYDAY = `
  alias-target-removed app-guard async-options-imports bare-import-of-configured-module barrel-alias-and-default
  barrel-load-order broken-module-becomes-reachable cache-not-global computed-tokens config-namespace-not-loaded
  config-not-global configurable-module-builder constant-value-changed cqrs-module-missing discovery-module
  enum-token event-emitter-removed export-of-foreign-provider export-removed forward-ref-on-wrong-side
  global-no-longer-loaded global-of-other-app global-removed guard-in-composed-decorator guard-in-host-module
  implementation-is-not-its-token import-removed inherited-constructor inline-type-import
  library-breaks-second-app logger-is-not-provided middleware-dependency mixin-guard module-constructor
  module-cycle namespace-values new-dependency-unregistered nullable-union object-member-token
  primitive-with-default provider-cycle same-name-other-file second-copy-lacks-dependency type-only-import
  typeorm-entity-not-registered typeorm-named-source use-class-dependency
`
  .trim()
  .split(/\s+/);

const failing = loadCases()
  .filter(({ verdicts }) => verdicts.head !== BOOTS)
  .map((bootCase) => ({ ...bootCase, result: undefined as ReturnType<typeof reviewOf> | undefined }));

async function fixesOf(bootCase: (typeof failing)[number]) {
  bootCase.result ??= reviewOf(bootCase.base, bootCase.head);
  return wiring((await bootCase.result).introduced, 'error').map(({ fix }) => fix);
}

async function shareFixed(cases: typeof failing) {
  let fixed = 0;
  for (const bootCase of cases) {
    const fixes = await fixesOf(bootCase);
    if (fixes.length > 0 && fixes.every(Boolean)) fixed++;
  }
  return fixed / cases.length;
}

for (const bootCase of failing) {
  test(`every fix for ${bootCase.name} boots on real Nest`, async () => {
    for (const patch of new Set((await fixesOf(bootCase)).flatMap((fix) => fix?.patch ?? []))) {
      expect(await runOnRealNest(gitApply(bootCase.head, patch)), patch).toEqual({ verdict: BOOTS });
    }
  });
}

test('most failing heads get a fix', async () => {
  const everyday = failing.filter(({ name }) => EVERYDAY.includes(name));
  expect(everyday).toHaveLength(EVERYDAY.length);
  expect(await shareFixed(everyday)).toBeGreaterThanOrEqual(0.95);
  expect(await shareFixed(failing)).toBeGreaterThanOrEqual(0.8);
});
