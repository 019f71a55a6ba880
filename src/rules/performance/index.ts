import type { Rule } from '../rule.js';
import { noBlockingConstructor } from './no-blocking-constructor.js';
import { noDynamicRequire } from './no-dynamic-require.js';
import { noSyncIo } from './no-sync-io.js';

export const performanceRules: readonly Rule[] = [noSyncIo, noBlockingConstructor, noDynamicRequire];
