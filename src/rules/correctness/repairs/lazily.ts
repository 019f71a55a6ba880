import type { Program } from '../../../resolve/program.js';
import type { Repair, RepairContext, Report } from '../../rule.js';

/** Editing code needs the compiler, which loads only when a repair is wanted. */
export function lazily(
  choose: (repairs: typeof import('./index.js'), program: Program) => Iterable<Repair>,
): Report['repairs'] {
  return async function* ({ program }: RepairContext): AsyncIterable<Repair> {
    yield* choose(await import('./index.js'), program);
  };
}
