import { handlerName, routeName } from '../../frameworks/nest/endpoints/names.js';
import type { ProjectRule } from '../rule.js';
import { reportCollisions } from './shared/route-collisions.js';

export const noDuplicateRoutes: ProjectRule = {
  id: 'correctness/no-duplicate-routes',
  severity: 'error',
  description: 'Two handlers of one app have the same method, path and version.',
  scope: 'model',
  check: (program) =>
    reportCollisions(program, 'duplicate', ({ earlier, later }) => {
      const [first, second] = [handlerName(earlier.endpoint), handlerName(later.endpoint)];
      const consequence =
        later.endpoint.server.platform === 'fastify'
          ? 'Fastify refuses a route that is declared twice, so the app will not start.'
          : 'Only the one that is registered first gets requests.';
      return {
        message: `${first} and ${second} both handle ${routeName(later)}. ${consequence}`,
        help: 'Give one of them another path or version, or remove it.',
      };
    }),
};
