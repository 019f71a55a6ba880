import type { Rule } from '../rule.js';
import { authorizationRemoved } from './authorization-removed.js';
import { noCsrfDisabled } from './no-csrf-disabled.js';
import { noDangerousRedirects } from './no-dangerous-redirects.js';
import { noEval } from './no-eval.js';
import { noExposedEnvVars } from './no-exposed-env-vars.js';
import { noExposedStackTrace } from './no-exposed-stack-trace.js';
import { noHardcodedSecrets } from './no-hardcoded-secrets.js';
import { noRawEntityInResponse } from './no-raw-entity-in-response.js';
import { noSynchronizeInProduction } from './no-synchronize-in-production.js';
import { noWeakCrypto } from './no-weak-crypto.js';
import { requireGuardsOnEndpoints } from './require-guards-on-endpoints.js';

export const securityRules: readonly Rule[] = [
  noHardcodedSecrets,
  noEval,
  noCsrfDisabled,
  noDangerousRedirects,
  noSynchronizeInProduction,
  noWeakCrypto,
  noExposedEnvVars,
  noExposedStackTrace,
  noRawEntityInResponse,
  authorizationRemoved,
  requireGuardsOnEndpoints,
];
