import type { Rule } from '../rule.js';
import { noDuplicateRoutes } from './no-duplicate-routes.js';
import { noFireAndForgetAsync } from './no-fire-and-forget-async.js';
import { noShadowedRoutes } from './no-shadowed-routes.js';
import { paramDecoratorMatchesRoute } from './param-decorator-matches-route.js';

export const correctnessRules: readonly Rule[] = [
  noFireAndForgetAsync,
  paramDecoratorMatchesRoute,
  noShadowedRoutes,
  noDuplicateRoutes,
];
