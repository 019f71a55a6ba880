import { ENTRANCES, type Entrance } from '../../../calls/entrances.js';
import { groupBy } from '../../../resolve/group-by.js';
import type { Change } from '../../rule.js';

const CALLED_FROM_OUTSIDE = new Set(['http', 'graphql', 'socket', 'message']);

/** Each endpoint of the base that the head still serves, under its old route or by its old handler. */
export function endpointPairs({ base, head, headPathOf }: Change): Map<Entrance, Entrance> {
  const [before = [], after = []] = [base, head].map((program) =>
    program.table(ENTRANCES).filter(({ kind }) => CALLED_FROM_OUTSIDE.has(kind)),
  );
  const [oldApps, newApps] = [new Set(before.map(({ app }) => app)), new Set(after.map(({ app }) => app))];
  // An app that was renamed or moved is on one side only.
  const appOf = ({ app }: Entrance): string => (app === '' || (oldApps.has(app) && newApps.has(app)) ? app : 'another');

  const pairs = new Map<Entrance, Entrance>();
  const taken = new Set<Entrance>();
  const pairBy = (keyOf: (endpoint: Entrance, path: string) => string): void => {
    const group = (endpoints: Entrance[], renamed: (path: string) => string): Map<string, Entrance[]> =>
      groupBy(
        endpoints,
        (endpoint) => `${appOf(endpoint)} ${endpoint.kind} ${keyOf(endpoint, renamed(endpoint.type.path))}`,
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
  pairBy(({ name, type, method }, path) => `${name} ${path}:${type.name}.${method}`);
  pairBy(({ name }) => name);
  pairBy(({ type, method }, path) => `${path}:${type.name}.${method}`);
  return pairs;
}
