import type { EnumDeclaration, ForEach, Loop, Namespace, Statement, Switch, Try } from '../facts/syntax.js';
import { namesIn } from '../resolve/symbols.js';
import { keysOf } from './builtins/globals.js';
import { defineClass } from './classes.js';
import { ALWAYS, and, anyOf, type Condition, implies, NEVER, not, or, undecided } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { evaluate, siteOf } from './expressions.js';
import { enforce } from './limits.js';
import { itemsOf } from './members.js';
import { applyBinary, equality, truth } from './operators.js';
import { bind } from './patterns.js';
import type { Scope } from './scope.js';
import { derived, object, primitive, UNDEFINED, unknown, type Value } from './value.js';

/** The ways out of the running function, each with the condition under which it has been taken. */
export interface Frame {
  returns: { value: Value; when: Condition }[];
  thrown: Condition;
  broken: Condition;
  continued: Condition;
}

export function newFrame(): Frame {
  return { returns: [], thrown: NEVER, broken: NEVER, continued: NEVER };
}

/** Runs statements, leaving in `evaluator.when` the condition under which the end is reached. */
export function execute(evaluator: Evaluator, statements: readonly Statement[], scope: Scope, frame: Frame): void {
  for (const statement of statements) {
    if (statement.kind === 'declaration' && statement.value.kind === 'function') {
      scope.declare(statement.name, { kind: 'function', node: statement.value, scope }, evaluator.when);
    }
  }
  for (const statement of statements) {
    if (evaluator.when === NEVER) return;
    const thrownBefore = frame.thrown;
    frame.thrown = NEVER;
    evaluator.enter();
    executeOne(evaluator, statement, scope, frame);
    evaluator.leave();
    if (evaluator.when === NEVER) frame.thrown = or(thrownBefore, frame.thrown);
    else {
      // A check that throws does not make what follows conditional: wherever the app runs, the check has passed.
      evaluator.when = or(evaluator.when, frame.thrown);
      frame.thrown = thrownBefore;
    }
  }
}

function executeOne(evaluator: Evaluator, node: Statement, scope: Scope, frame: Frame): void {
  const { when } = evaluator;
  switch (node.kind) {
    case 'variable': {
      const unset = node.ambient ? unknown('external', 'it is only declared') : UNDEFINED;
      bind(evaluator, node.target, node.initializer ? evaluate(evaluator, node.initializer, scope) : unset, scope);
      break;
    }
    case 'declaration':
      if (node.ambient) scope.declare(node.name, unknown('absent', `${node.name} is only declared`), when);
      else if (node.value.kind === 'class') scope.declare(node.name, defineClass(evaluator, node.value, scope), when);
      break;
    case 'enum':
      scope.declare(node.name, evaluateEnum(evaluator, node, scope), when);
      break;
    case 'namespace':
      scope.declare(node.name, evaluateNamespace(evaluator, node, scope), when);
      break;
    case 'expression':
      evaluate(evaluator, node.expression, scope);
      break;
    case 'return':
      frame.returns.push({ value: node.value ? evaluate(evaluator, node.value, scope) : UNDEFINED, when });
      evaluator.when = NEVER;
      break;
    case 'throw':
      if (when !== ALWAYS) evaluator.refusals.push(when);
      frame.thrown = or(frame.thrown, when);
      evaluator.when = NEVER;
      break;
    case 'break':
      frame.broken = or(frame.broken, when);
      evaluator.when = NEVER;
      break;
    case 'continue':
      frame.continued = or(frame.continued, when);
      evaluator.when = NEVER;
      break;
    case 'if': {
      const test = truth(evaluator, evaluate(evaluator, node.test, scope));
      fork(evaluator, test, node.consequent, node.alternate ?? [], scope, frame);
      break;
    }
    case 'for-of':
    case 'for-in':
      breakable(evaluator, frame, () => executeForEach(evaluator, node, scope, frame));
      break;
    case 'loop':
      breakable(evaluator, frame, () => executeLoop(evaluator, node, scope.child(), frame));
      break;
    case 'switch':
      breakable(evaluator, frame, () => executeSwitch(evaluator, node, scope.child(), frame));
      break;
    case 'try':
      executeTry(evaluator, node, scope, frame);
      break;
    case 'block':
      execute(evaluator, node.body, scope.child(), frame);
      break;
  }
}

function fork(
  evaluator: Evaluator,
  test: Condition,
  consequent: readonly Statement[],
  alternate: readonly Statement[],
  scope: Scope,
  frame: Frame,
): void {
  const run = (condition: Condition, body: readonly Statement[]): Condition =>
    evaluator.under(condition, () => {
      execute(evaluator, body, scope.child(), frame);
      return evaluator.when;
    });
  evaluator.when = or(run(test, consequent), run(not(test), alternate));
}

function breakable(evaluator: Evaluator, frame: Frame, run: () => void): void {
  const outer = frame.broken;
  frame.broken = NEVER;
  run();
  evaluator.when = or(evaluator.when, frame.broken);
  frame.broken = outer;
}

function turn(evaluator: Evaluator, taken: Condition, body: readonly Statement[], scope: Scope, frame: Frame): void {
  const outer = frame.continued;
  frame.continued = NEVER;
  fork(evaluator, taken, body, [], scope, frame);
  evaluator.when = or(evaluator.when, frame.continued);
  frame.continued = outer;
}

function executeForEach(evaluator: Evaluator, node: ForEach, scope: Scope, frame: Frame): void {
  const source = evaluate(evaluator, node.iterable, scope);
  for (const entry of [...itemsOf(evaluator, node.kind === 'for-in' ? keysOf(evaluator, source) : source)]) {
    const inner = scope.child();
    if (node.target) bind(evaluator, node.target, entry.value, inner);
    turn(evaluator, entry.many ? and(entry.when, undecided()) : entry.when, node.body, inner, frame);
  }
}

function executeLoop(evaluator: Evaluator, node: Loop, scope: Scope, frame: Frame): void {
  execute(evaluator, node.setup ?? [], scope, frame);
  const entered = evaluator.when;
  for (let turns = 0; evaluator.when !== NEVER; turns++) {
    enforce('loopTurns', turns);
    const skipsTest = !node.test || (node.testsLast && turns === 0);
    const test = skipsTest || !node.test ? ALWAYS : truth(evaluator, evaluate(evaluator, node.test, scope));
    if (and(evaluator.when, test) === NEVER) return;
    if (!implies(entered, and(evaluator.when, test))) {
      // The number of turns is unknown: one turn with unknown counters stands for all that remain.
      const counters = (node.setup ?? []).flatMap((setup) => (setup.kind === 'variable' ? namesIn(setup.target) : []));
      for (const name of counters) scope.declare(name, derived([]), evaluator.when);
      turn(evaluator, test, node.body, scope, frame);
      return;
    }
    turn(evaluator, ALWAYS, node.body, scope, frame);
    if (node.update) evaluate(evaluator, node.update, scope);
  }
}

function executeSwitch(evaluator: Evaluator, node: Switch, scope: Scope, frame: Frame): void {
  const value = evaluate(evaluator, node.value, scope);
  let unmatched = evaluator.when;
  const matches = node.cases.map(({ test }) => {
    if (!test) return undefined;
    const match = and(unmatched, equality(evaluator, value, evaluate(evaluator, test, scope)));
    unmatched = and(unmatched, not(match));
    return match;
  });
  evaluator.when = NEVER;
  for (const [index, { body }] of node.cases.entries()) {
    evaluator.when = or(evaluator.when, matches[index] ?? unmatched);
    execute(evaluator, body, scope, frame);
  }
  if (!matches.includes(undefined)) evaluator.when = anyOf([evaluator.when, unmatched]);
}

function executeTry(evaluator: Evaluator, node: Try, scope: Scope, frame: Frame): void {
  const inner = scope.child();
  if (node.caught) bind(evaluator, node.caught, derived([]), inner);
  fork(evaluator, node.handler ? undecided() : NEVER, node.handler ?? [], node.body, inner, frame);
  execute(evaluator, node.finalizer ?? [], scope.child(), frame);
}

function evaluateEnum(evaluator: Evaluator, node: EnumDeclaration, outer: Scope): Value {
  const result = object({});
  const scope = outer.child();
  scope.declare(node.name, result, ALWAYS);
  let previous: Value = primitive(-1);
  for (const member of node.members) {
    const value: Value = member.initializer
      ? evaluate(evaluator, member.initializer, scope)
      : applyBinary(evaluator, '+', previous, primitive(1));
    result.slots.set(member.name, { value, when: ALWAYS, site: siteOf(scope, member) });
    if (value.kind === 'primitive' && typeof value.value === 'number') {
      result.slots.set(String(value.value), { value: primitive(member.name), when: ALWAYS });
    }
    scope.declare(member.name, value, ALWAYS);
    previous = value;
  }
  return result;
}

function evaluateNamespace(evaluator: Evaluator, node: Namespace, outer: Scope): Value {
  const scope = outer.child();
  execute(evaluator, node.body, scope, newFrame());
  const result = object({});
  for (const name of node.exported) {
    const binding = scope.find(name);
    if (binding) result.slots.set(name, { value: binding.value, when: ALWAYS });
  }
  // Another declaration of the same namespace may add to it.
  result.rest = unknown('dynamic', `it is not in the first declaration of ${node.name}`);
  return result;
}
