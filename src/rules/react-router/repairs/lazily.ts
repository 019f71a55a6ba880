import type { Repair, RepairContext, Report } from '../../rule.js';

type Repairs = typeof import('./index.js');

/** Editing code needs the compiler, which loads only when a repair is wanted. */
export function lazily(choose: (repairs: Repairs, context: RepairContext) => Iterable<Repair>): Report['repairs'] {
  return async function* (context: RepairContext): AsyncIterable<Repair> {
    yield* choose(await import('./index.js'), context);
  };
}
