import type { Repair, RepairContext, Report } from '../rule.js';

type Lazily<Repairs> = (choose: (repairs: Repairs, context: RepairContext) => Iterable<Repair>) => Report['repairs'];

/** Editing code needs the compiler, which loads only when a repair is wanted. */
export function lazyRepairs<Repairs>(load: () => Promise<Repairs>): Lazily<Repairs> {
  return (choose) =>
    async function* (context: RepairContext): AsyncIterable<Repair> {
      yield* choose(await load(), context);
    };
}
