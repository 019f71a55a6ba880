import { enforce } from './limits.js';

/**
 * When something holds, in terms of tests that cannot be decided before run time.
 * It is a reduced ordered binary decision diagram, so equal conditions are the same object.
 */
export interface Condition {
  readonly id: number;
  readonly split: { test: Test; low: Condition; high: Condition } | undefined;
  negation: Condition | undefined;
  /** The results of `and`, kept on the older operand. */
  conjunctions: Map<Condition, Condition> | undefined;
}

interface Test {
  readonly rank: number;
  /** Kept on the test, so that the diagrams are collected with the evaluation that made them. */
  readonly nodes: Map<string, Condition>;
}

export const NEVER: Condition = newCondition(0);
export const ALWAYS: Condition = newCondition(1);
ALWAYS.negation = NEVER;
NEVER.negation = ALWAYS;

let nextId = 2;

/** A new test, independent of every other. */
export function undecided(): Condition {
  return node({ rank: nextId++, nodes: new Map() }, NEVER, ALWAYS);
}

export function not(condition: Condition): Condition {
  if (!condition.negation && condition.split) {
    const { test, low, high } = condition.split;
    condition.negation = node(test, not(low), not(high));
    condition.negation.negation = condition;
  }
  return condition.negation ?? NEVER;
}

export function and(a: Condition, b: Condition): Condition {
  if (!a.split) return a === ALWAYS ? b : NEVER;
  if (!b.split) return b === ALWAYS ? a : NEVER;
  if (a === b) return a;
  if (a.negation === b) return NEVER;
  if (a.id > b.id) return and(b, a);
  a.conjunctions ??= new Map();
  let result = a.conjunctions.get(b);
  if (!result) {
    // The newest test goes on top: adding one to a long path condition then costs one node.
    const test = a.split.test.rank > b.split.test.rank ? a.split.test : b.split.test;
    const left = a.split.test === test ? a.split : { low: a, high: a };
    const right = b.split.test === test ? b.split : { low: b, high: b };
    result = node(test, and(left.low, right.low), and(left.high, right.high));
    a.conjunctions.set(b, result);
  }
  return result;
}

export function or(a: Condition, b: Condition): Condition {
  return not(and(not(a), not(b)));
}

export function anyOf(conditions: readonly Condition[]): Condition {
  return conditions.reduce(or, NEVER);
}

export function implies(a: Condition, b: Condition): boolean {
  return and(a, not(b)) === NEVER;
}

function newCondition(id: number, split?: Condition['split']): Condition {
  return { id, split, negation: undefined, conjunctions: undefined };
}

function node(test: Test, low: Condition, high: Condition): Condition {
  if (low === high) return low;
  const key = `${low.id},${high.id}`;
  let result = test.nodes.get(key);
  if (!result) {
    enforce('conditionSize', test.nodes.size);
    result = newCondition(nextId++, { test, low, high });
    test.nodes.set(key, result);
  }
  return result;
}
