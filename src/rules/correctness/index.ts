import type { Rule } from '../rule.js';
import { noDuplicateRoutes } from './no-duplicate-routes.js';
import { noShadowedRoutes } from './no-shadowed-routes.js';
import { paramDecoratorMatchesRoute } from './param-decorator-matches-route.js';

export const correctnessRules: readonly Rule[] = [paramDecoratorMatchesRoute, noShadowedRoutes, noDuplicateRoutes];
