import type { Endpoint } from '../frameworks/nest/endpoints/model.js';
import { endpointsOf } from '../frameworks/nest/endpoints/servers.js';
import type { Program } from '../resolve/program.js';
import { callableOf, type Frame, frameKey } from './callables.js';
import { callersOf } from './callers.js';
import { groupBy } from './group-by.js';
import { isKindOf } from './hierarchy.js';

export function frameOf({ handler, type }: Endpoint): Frame | undefined {
  const callable = callableOf(handler.owner, handler.method);
  return callable && { callable, self: type };
}

function indexEndpoints(program: Program): Map<string, Endpoint[]> {
  return groupBy(endpointsOf(program), ({ handler }) => `${handler.owner.file.path}@${handler.method.value.pos}`);
}

/** The endpoints that lead to one of some frames, each with a shortest path of calls from its handler on. */
export function endpointsReaching(program: Program, targets: readonly Frame[]): Map<Endpoint, Frame[]> {
  const reached = new Map<Endpoint, Frame[]>();
  if (targets.length === 0) return reached;
  const handlers = program.derive(indexEndpoints);
  const paths = new Map(handlers.size ? targets.map((frame) => [frameKey(frame), { frame, path: [frame] }]) : []);
  for (const { frame, path } of paths.values()) {
    const { callable, self } = frame;
    for (const endpoint of handlers.get(`${callable.file.path}@${callable.node.pos}`) ?? []) {
      if (self && isKindOf(program, endpoint.type, self) && !reached.has(endpoint)) reached.set(endpoint, path);
    }
    for (const { from } of callersOf(program, frame)) {
      if (!paths.has(frameKey(from))) paths.set(frameKey(from), { frame: from, path: [from, ...path] });
    }
  }
  return reached;
}
