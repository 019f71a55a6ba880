import { NAMES_ONLY, namesInBodies } from '../../facts/names-in-bodies.js';
import type { BlobFacts } from '../../facts/source-file.js';
import type { Span } from '../../facts/syntax.js';

type Move = [from: number, to: number];

/** Where a span of one version of a file is in another. */
export type Alignment = (span: Span) => Span;

/**
 * Lines up two versions of a file that say the same, wherever they say it, outside function bodies and in the bodies
 * listed. Undefined if they differ in more than that.
 */
export function align(before: BlobFacts, after: BlobFacts, bodies: readonly number[]): Alignment | undefined {
  // The key of a class that is not at the top level holds its position.
  if ([before, after].some(({ facts }) => facts.problem ?? facts.hasInnerClass)) return undefined;
  const starts: Move[] = [];
  const ends: Move[] = [];

  function isSame(a: unknown, b: unknown, key?: string): boolean {
    if (typeof a === 'number' && typeof b === 'number') {
      const moves = key === 'end' ? ends : (key === 'pos' || key === 'namePos') && starts;
      if (moves) return moves.push([a, b]) > 0;
    }
    if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return Object.is(a, b);
    const entries = Object.entries(a);
    return (
      entries.length === Object.keys(b).length &&
      entries.every(([name, value]) => isSame(value, Reflect.get(b, name), name))
    );
  }

  if (!isSame(comparedIn(before, bodies), comparedIn(after, bodies))) return undefined;
  // An `import()` that moved to another body is otherwise the same.
  if (!keepsOrder(starts) || !keepsOrder(ends)) return undefined;
  return ({ pos, end }: Span): Span => ({ pos: moved(pos, starts), end: moved(end, ends) });
}

function comparedIn(file: BlobFacts, bodies: readonly number[]): object {
  const { facts } = file;
  // Suppression comments are applied to findings afterwards, from the file as it is.
  return {
    ...facts,
    directives: [],
    statements: facts.statements,
    bodies: bodies.map((index) => (index === NAMES_ONLY ? [...namesInBodies(file)].sort() : file.bodies()[index])),
  };
}

function keepsOrder(moves: Move[]): boolean {
  moves.sort(([a, x], [b, y]) => a - b || x - y);
  return moves.every(([, to], index) => to >= (moves[index - 1]?.[1] ?? 0));
}

/** An offset inside a node keeps its distance from the nearest known one before it. */
function moved(offset: number, moves: readonly Move[]): number {
  const [from, to] = moves.findLast(([known]) => known <= offset) ?? [0, 0];
  return to + offset - from;
}
