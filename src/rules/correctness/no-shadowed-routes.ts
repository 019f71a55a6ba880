import type { Collision } from '../../frameworks/nest/endpoints/collisions.js';
import { handlerName, routeName } from '../../frameworks/nest/endpoints/names.js';
import type { ProjectRule } from '../rule.js';
import { reportCollisions } from './shared/route-collisions.js';

export const noShadowedRoutes: ProjectRule = {
  id: 'correctness/no-shadowed-routes',
  severity: 'warning',
  description: 'A route gets no requests, because a more general one is registered before it.',
  scope: 'model',
  check: (program) =>
    reportCollisions(program, 'shadow', (collision) => {
      const { earlier, later } = collision;
      const winner = `${routeName(earlier)} (${handlerName(earlier.endpoint)})`;
      return {
        message: `${routeName(later)} never reaches ${handlerName(later.endpoint)}: ${winner} is registered first and matches the same requests.`,
        help: reordering(collision),
      };
    }),
};

function reordering({ earlier: { endpoint: earlier }, later: { endpoint: later } }: Collision): string {
  if (earlier.type === later.type) {
    return earlier.handler.owner === later.handler.owner
      ? `Declare ${later.handler.name} above ${earlier.handler.name}.`
      : `A class's own handlers come before those that it inherits. Declare ${later.handler.name} again in ${earlier.handler.owner.name}, above ${earlier.handler.name}.`;
  }
  const [first, second] = [earlier.mount?.module, later.mount?.module];
  return first && second && first !== second
    ? `Change one of the paths, or have ${second.name} loaded before ${first.name}.`
    : `List ${later.type.name} before ${earlier.type.name} in the module's controllers.`;
}
