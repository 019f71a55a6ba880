import { groupBy } from '../resolve/group-by.js';
import type { Program } from '../resolve/program.js';
import { type Frame, frameKey } from './callables.js';
import { callersOf } from './callers.js';
import { ENTRANCES, type Entrance, frameOf } from './entrances.js';
import { isKindOf } from './hierarchy.js';

function indexEntrances(program: Program): Map<string, Entrance[]> {
  return groupBy(program.table(ENTRANCES), ({ handler }) => `${handler.path}@${handler.pos}`);
}

/** The endpoints that lead to one of some frames, each with a shortest path of calls from its handler on. */
export function entrancesReaching(program: Program, targets: readonly Frame[]): Map<Entrance, Frame[]> {
  const reached = new Map<Entrance, Frame[]>();
  if (targets.length === 0) return reached;
  const handlers = program.derive(indexEntrances);
  const paths = new Map(handlers.size ? targets.map((frame) => [frameKey(frame), { frame, path: [frame] }]) : []);
  for (const { frame, path } of paths.values()) {
    const { callable, self } = frame;
    for (const entrance of handlers.get(`${callable.file.path}@${callable.span.pos}`) ?? []) {
      const type = reached.has(entrance) ? undefined : frameOf(program, entrance)?.self;
      if (self && type && isKindOf(program, type, self)) reached.set(entrance, path);
    }
    for (const { from } of callersOf(program, frame)) {
      if (!paths.has(frameKey(from))) paths.set(frameKey(from), { frame: from, path: [from, ...path] });
    }
  }
  return reached;
}
