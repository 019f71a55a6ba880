import type { Rule } from '../rule.js';
import { absoluteChildPath } from './absolute-child-path.js';
import { dataOutsideRouter } from './data-outside-router.js';
import { duplicateRoute } from './duplicate-route.js';
import { invalidLazyModule } from './invalid-lazy-module.js';
import { missingAction } from './missing-action.js';
import { missingLoader } from './missing-loader.js';
import { missingOutlet } from './missing-outlet.js';
import { unattachedHandler } from './unattached-handler.js';
import { unknownParam } from './unknown-param.js';

export const reactRouterRules: readonly Rule[] = [
  absoluteChildPath,
  missingLoader,
  missingAction,
  unattachedHandler,
  unknownParam,
  missingOutlet,
  invalidLazyModule,
  dataOutsideRouter,
  duplicateRoute,
];
