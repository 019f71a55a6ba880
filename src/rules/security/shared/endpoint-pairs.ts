import { groupBy } from '../../../calls/group-by.js';
import type { Endpoint } from '../../../frameworks/nest/endpoints/model.js';
import { endpointName, handlerName } from '../../../frameworks/nest/endpoints/names.js';
import { endpointsOf } from '../../../frameworks/nest/endpoints/servers.js';
import type { Change } from '../../rule.js';

const CALLED_FROM_OUTSIDE = new Set(['http', 'graphql', 'socket', 'message']);

/** Each endpoint of the base that the head still serves, under its old route or by its old handler. */
export function endpointPairs({ base, head, headPathOf }: Change): Map<Endpoint, Endpoint> {
  const [before = [], after = []] = [base, head].map((program) =>
    endpointsOf(program).filter(({ handler }) => CALLED_FROM_OUTSIDE.has(handler.kind)),
  );
  const rootOf = ({ server: { app } }: Endpoint): string => (app ? `${app.name} ${app.root?.entry.path}` : '');
  const [oldRoots, newRoots] = [new Set(before.map(rootOf)), new Set(after.map(rootOf))];
  // An app that was renamed or moved is on one side only.
  const appOf = (endpoint: Endpoint): string => {
    const root = rootOf(endpoint);
    return root === '' || (oldRoots.has(root) && newRoots.has(root)) ? root : 'another';
  };

  const pairs = new Map<Endpoint, Endpoint>();
  const taken = new Set<Endpoint>();
  const pairBy = (keyOf: (endpoint: Endpoint, path: string) => string): void => {
    const group = (endpoints: Endpoint[], renamed: (path: string) => string): Map<string, Endpoint[]> =>
      groupBy(
        endpoints,
        (endpoint) =>
          `${appOf(endpoint)} ${endpoint.handler.kind} ${keyOf(endpoint, renamed(endpoint.type.file.path))}`,
      );
    const twins = group(
      after.filter((endpoint) => !taken.has(endpoint)),
      (path) => path,
    );
    for (const [key, [old, rival]] of group(
      before.filter((endpoint) => !pairs.has(endpoint)),
      headPathOf,
    )) {
      const [twin, other] = twins.get(key) ?? [];
      if (!old || rival || !twin || other) continue;
      pairs.set(old, twin);
      taken.add(twin);
    }
  };
  pairBy((endpoint, path) => `${endpointName(endpoint)} ${path}:${handlerName(endpoint)}`);
  pairBy(endpointName);
  pairBy((endpoint, path) => `${path}:${handlerName(endpoint)}`);
  return pairs;
}
