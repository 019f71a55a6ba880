import { implies } from '../../../evaluate/condition.js';
import { decoratorsOf } from '../../../evaluate/decorators.js';
import type { Program } from '../../../resolve/program.js';
import type { Route, Server } from './model.js';
import { covers, kindOfSegment, segmentsOf } from './paths.js';
import { serversOf } from './servers.js';

/** A route that gets no request, because an earlier one takes them all. */
export interface Collision {
  kind: 'duplicate' | 'shadow';
  earlier: Route;
  later: Route;
}

/** Routes by their segments, with every parameter under one key and every wildcard under another. */
interface Branch {
  children: Map<string, Branch>;
  routes: { route: Route; rank: number }[];
}

export function collisionsOf(program: Program): Collision[] {
  return program.derive(findCollisions);
}

function findCollisions(program: Program): Collision[] {
  return serversOf(program).flatMap(collisionsIn);
}

function collisionsIn({ routes }: Server): Collision[] {
  const root: Branch = { children: new Map(), routes: [] };
  return routes.flatMap((later, rank): Collision[] => {
    const keys = segmentsOf(later.path).map(keyOf);
    const rivals = candidates(root, keys, 0)
      .sort((a, b) => a.rank - b.rank)
      .map(({ route }) => route)
      .filter((earlier) => competes(earlier, later));
    const own = branchAt(root, keys);
    // A controller that two modules list has had its turn.
    if (own.routes.some(({ route }) => isSameHandler(route, later) && isDuplicate(route, later))) return [];
    const twin = rivals.find(
      (earlier) => own.routes.some(({ route }) => route === earlier) && isDuplicate(earlier, later),
    );
    own.routes.push({ route: later, rank });
    if (twin) return [{ kind: 'duplicate', earlier: twin, later }];
    const earlier = rivals.find((rival) => shadows(rival, later));
    return earlier ? [{ kind: 'shadow', earlier, later }] : [];
  });
}

function keyOf(segment: string): string {
  const kind = kindOfSegment(segment);
  return kind === 'parameter' ? ':' : kind === 'wildcard' && !segment.startsWith('{') ? '*' : segment;
}

function branchAt(root: Branch, keys: readonly string[]): Branch {
  return keys.reduce((branch, key) => {
    const child = branch.children.get(key) ?? { children: new Map(), routes: [] };
    branch.children.set(key, child);
    return child;
  }, root);
}

function candidates(branch: Branch | undefined, keys: readonly string[], depth: number): Branch['routes'] {
  const key = keys[depth];
  if (!branch || key === undefined) return [...(branch?.routes ?? [])];
  return [...branch.children].flatMap(([other, child]) => {
    if (other === key || other === ':') return candidates(child, keys, depth + 1);
    return kindOfSegment(other) === 'wildcard' ? child.routes : [];
  });
}

function isSameHandler({ endpoint: a }: Route, { endpoint: b }: Route): boolean {
  return a.handler.method === b.handler.method && a.type === b.type;
}

function competes(earlier: Route, later: Route): boolean {
  const { server, handler, when } = earlier.endpoint;
  if (isSameHandler(earlier, later) || !implies(later.endpoint.when, when)) return false;
  // With `@Next()`, a handler can pass the request on.
  return !handler.method.value.parameters.some((parameter) =>
    decoratorsOf(server.evaluator, handler.owner, parameter).some(({ id }) => id === '@nestjs/common:Next'),
  );
}

function isDuplicate(earlier: Route, later: Route): boolean {
  return earlier.verb === later.verb && earlier.host === later.host && earlier.version === later.version;
}

/** Express tries routes in order. Fastify takes the most specific one. */
function shadows(earlier: Route, later: Route): boolean {
  const { server, mount } = earlier.endpoint;
  const other = later.endpoint.mount;
  const isOrdered = mount?.module === other?.module || (mount?.settled === true && other?.settled === true);
  const takesVerb = [later.verb, 'ALL', ...(later.verb === 'HEAD' ? ['GET'] : [])].includes(earlier.verb);
  return (
    server.platform === 'express' &&
    isOrdered &&
    takesVerb &&
    (earlier.host === undefined || earlier.host === later.host) &&
    (earlier.version === later.version || (earlier.version === undefined && server.versioned)) &&
    covers(earlier.path, later.path)
  );
}
