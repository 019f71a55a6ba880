import { bodyOf, type Site } from '../facts/source-file.js';
import type { Parameter } from '../facts/syntax.js';
import { initialise } from './classes.js';
import { ALWAYS, implies, NEVER, undecided } from './condition.js';
import { noteManualDecorator } from './decorators.js';
import type { Evaluator } from './evaluator.js';
import { runOrGiveUp } from './giving-up.js';
import { pure } from './operators.js';
import { bind, withDefault } from './patterns.js';
import { Scope } from './scope.js';
import { execute, newFrame } from './statements.js';
import { readTarget } from './top-level.js';
import {
  array,
  choice,
  derived,
  type External,
  type FunctionValue,
  type Item,
  item,
  type ObjectValue,
  type Single,
  textOf,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js';

/** Methods whose result depends on nothing but their receiver and arguments. */
const PURE_METHOD = /(^|\.)(toLowerCase|toUpperCase|trim|includes|startsWith|endsWith|split|toString)$/;
const ITERATING_METHOD = /(^|\.)(forEach|forOwn|each|map|mapValues|flatMap|reduce|times)$/;
const MAX_UNDECIDED_RECURSION = 2;

export function invoke(evaluator: Evaluator, callee: Value, items: Item[], self: Value, site: Site): Value {
  const args = positional(evaluator, items);
  return evaluator.each(callee, (target) => {
    switch (target.kind) {
      case 'function': {
        const run = (): Value => runFunction(evaluator, target, items, self);
        const isAside = evaluator.exploring && ![target, ...args].some((value) => evaluator.isWorthExploring(value));
        if (isAside) return evaluator.aside(run);
        return runOrGiveUp(evaluator, target, self, args, run);
      }
      case 'native':
        return target.run({ evaluator, args, items, self, site });
      case 'object':
        return target.call ? invoke(evaluator, target.call, items, self, site) : evaluator.misuse(target);
      case 'external':
        return callExternal(evaluator, target, items, site, false);
      case 'external-call':
      case 'unknown': {
        const results = handOver(evaluator, target, args, site);
        return target.kind === 'unknown' && PURE_METHOD.test(target.name ?? '')
          ? pure('()', [target, ...args])
          : derived([target, ...args, ...results]);
      }
      default:
        return evaluator.misuse(target);
    }
  });
}

export function construct(evaluator: Evaluator, callee: Value, items: Item[], site: Site): Value {
  return evaluator.each(callee, (target) => {
    if (target.kind === 'external') return callExternal(evaluator, target, items, site, true);
    if (target.kind === 'primitive') return evaluator.misuse(target);
    if (target.kind !== 'class') return derived([target, ...items.map(({ value }) => value)]);
    const instance: ObjectValue = { kind: 'object', slots: new Map(), instanceOf: target, site };
    initialise(evaluator, instance, target, items, site, 'own');
    return instance;
  });
}

function callExternal(evaluator: Evaluator, callee: External, items: Item[], site: Site, constructs: boolean): Value {
  const args = positional(evaluator, items);
  const behaviour = evaluator.behaviourOf(callee);
  if (behaviour) return behaviour({ evaluator, args, items, self: callee, site });
  if (callee.package === 'global' && PURE_METHOD.test(callee.name)) return pure('()', [callee, ...args]);
  const results = handOver(evaluator, callee, args, site);
  if (results.length) return derived([callee, ...args, ...results]);
  return { kind: 'external-call', callee, args, items, constructs, site };
}

/** Runs the callbacks that unknown code can be expected to run, for what they change, and returns their results. */
function handOver(evaluator: Evaluator, callee: Single, args: readonly Value[], site: Site): Value[] {
  if (evaluator.observer) evaluator.observer(callee, args);
  else noteManualDecorator(evaluator, callee, args, site);
  const iterates = 'name' in callee && ITERATING_METHOD.test(callee.name ?? '');
  const callbacks = args.filter((arg) => (iterates && arg.kind === 'function') || evaluator.isWorthExploring(arg));
  const anything: Item = { ...item(derived([callee, ...args.filter((arg) => arg.kind !== 'function')])), many: true };
  return callbacks.map((callback) => {
    const { moment } = evaluator;
    if (!iterates) evaluator.moment = undefined;
    const result = evaluator.under(undecided(), () => invoke(evaluator, callback, [anything], UNDEFINED, site));
    evaluator.moment = moment;
    return result;
  });
}

/** Arguments by position. After an entry that may or may not be there, positions are unknown. */
export function positional(evaluator: Evaluator, items: readonly Item[]): Value[] {
  const doubtful = items.findIndex((entry) => entry.many || !implies(evaluator.when, entry.when));
  if (doubtful < 0) return items.map(({ value }) => value);
  const shifted = derived(items.slice(doubtful).map(({ value }) => value));
  return items.map(({ value }, index) => (index < doubtful ? value : { ...shifted }));
}

export function runFunction(
  evaluator: Evaluator,
  fn: FunctionValue,
  items: Item[],
  self: Value,
  afterParameters?: (scope: Scope) => void,
): Value {
  const { node } = fn;
  const { when, moment, activeCalls } = evaluator;
  const { file } = fn.scope;
  if (node.generator || node.body === undefined) return unknown('dynamic', 'it comes from a generator or a signature');
  if (activeCalls.filter((call) => call.node === node && call.when !== when).length >= MAX_UNDECIDED_RECURSION) {
    return unknown('dynamic', 'it comes from a recursion whose end cannot be decided');
  }
  activeCalls.push({ file, node, when });
  const scope = node.arrow ? fn.scope.child() : new Scope(file, fn.scope, self, fn.home);
  if (!node.arrow) scope.declare('arguments', array(items), ALWAYS);
  bindParameters(evaluator, node.parameters, items, scope);
  afterParameters?.(scope);
  const frame = newFrame();
  execute(evaluator, bodyOf(file, node), scope, frame);
  if (evaluator.when !== NEVER) frame.returns.push({ value: UNDEFINED, when: evaluator.when });
  activeCalls.pop();
  evaluator.when = when;
  evaluator.moment = moment;
  return frame.returns.length ? choice(frame.returns) : unknown('dynamic', 'it comes from a function that throws');
}

function bindParameters(evaluator: Evaluator, parameters: readonly Parameter[], items: Item[], scope: Scope): void {
  const args = positional(evaluator, items);
  const beyond = items.some((entry) => entry.many) ? derived(args) : UNDEFINED;
  for (const [index, parameter] of parameters.entries()) {
    const rest = items.slice(0, index).some((entry) => entry.many) ? items.slice(-1) : items.slice(index);
    const given = parameter.rest ? array(rest) : (args[index] ?? beyond);
    bind(evaluator, parameter.target, withDefault(evaluator, given, parameter.initializer, scope), scope);
  }
}

/** `import()` and `require()`. */
export function loadModule(evaluator: Evaluator, specifier: Value, site: Site): Value {
  return evaluator.each(specifier, (single) => {
    const text = textOf(single);
    if (text === undefined) return unknown('dynamic', 'it is loaded from a path that is computed at run time');
    const target = evaluator.program.symbols.moduleOf(site.file, text);
    if (target.kind === 'namespace') evaluator.order?.load(target.file);
    // The rest of this statement runs after the load.
    const { moment, order } = evaluator;
    if (order && moment?.file === site.file && moment.pos < site.span.end)
      evaluator.moment = { file: site.file, pos: site.span.end };
    return readTarget(evaluator, target, site);
  });
}
