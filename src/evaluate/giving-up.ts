import type { Evaluator } from './evaluator.js';
import { LimitExceeded } from './limits.js';
import { type FunctionValue, type ObjectValue, unknown, type Value } from './value.js';

/** For one entry point. Each is costly, and code that needs many would only go on to the next. */
const MAX_CALLS_GIVEN_UP = 12;
const OUT_OF_REACH = new Set<Value['kind']>(['primitive', 'symbol', 'external', 'external-call', 'unknown']);

function newTally(): { givenUp: number } {
  return { givenUp: 0 };
}

/**
 * Runs a call. If it branches too much and can have left nothing half done, only its result becomes unknown, and not
 * the whole declaration around it: one tangled `forRoot` then leaves the rest of a module checked.
 */
export function runOrGiveUp(
  evaluator: Evaluator,
  fn: FunctionValue,
  self: Value,
  args: readonly Value[],
  run: () => Value,
): Value {
  const { when, moment, nesting, observer, order, activeCalls } = evaluator;
  const isTopLevel = fn.home ? fn.home.static && !fn.home.owner.scope.parent?.parent : !fn.scope.parent;
  // A decorator is run for its effects. Outside an app, the tally would depend on what was asked first.
  if (!isTopLevel || self.kind === 'object' || observer || !order) return run();
  const depth = activeCalls.length;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof LimitExceeded) || !['conditionSize', 'alternatives'].includes(error.limit)) throw error;
    const objects = optionsIn(args);
    if (!objects || ++evaluator.memo(newTally, evaluator).givenUp > MAX_CALLS_GIVEN_UP) throw error;
    Object.assign(evaluator, { when, moment, nesting });
    activeCalls.length = depth;
    const result = unknown('unreadable', error.message);
    for (const options of objects) {
      options.slots.clear();
      options.rest = result;
    }
    return result;
  }
}

/** The objects that a call could have changed. Undefined if it was also given a list, a function or a class. */
function optionsIn(args: readonly Value[]): ObjectValue[] | undefined {
  const reached = new Set(args);
  for (const value of reached) {
    if (value.kind === 'object') for (const slot of value.slots.values()) reached.add(slot.value);
    else if (value.kind === 'choice') for (const alternative of value.alternatives) reached.add(alternative.value);
    else if (!OUT_OF_REACH.has(value.kind)) return undefined;
  }
  return [...reached].filter((value) => value.kind === 'object');
}
