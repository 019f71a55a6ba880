import type { Rule } from '../rule.js';
import { noBlockingConstructor } from './no-blocking-constructor.js';
import { noDynamicRequire } from './no-dynamic-require.js';
import { noOrphanModules } from './no-orphan-modules.js';
import { noRequestScopeAbuse } from './no-request-scope-abuse.js';
import { noRequestScopeSpread } from './no-request-scope-spread.js';
import { noSyncIo } from './no-sync-io.js';
import { noUnusedModuleExports } from './no-unused-module-exports.js';
import { noUnusedProviders } from './no-unused-providers.js';

export const performanceRules: readonly Rule[] = [
  noSyncIo,
  noBlockingConstructor,
  noDynamicRequire,
  noOrphanModules,
  noRequestScopeAbuse,
  noRequestScopeSpread,
  noUnusedModuleExports,
  noUnusedProviders,
];
