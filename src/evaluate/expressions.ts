import type { Site } from '../facts/source-file.js';
import type {
  Assignment,
  Call,
  Expression,
  JsxElement,
  Key,
  Member,
  ObjectLiteral,
  Span,
  Spread,
} from '../facts/syntax.js';
import { construct, invoke, loadModule } from './calls.js';
import { defineClass, initialise, superMember } from './classes.js';
import { ALWAYS, and, type Condition, implies, NEVER, not } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { copyProperties, getMember, itemsOf, propertyKey, readKeyed, setMember, writeKeyed } from './members.js';
import { applyBinary, applyUnary, concatenate, nullishness, truth } from './operators.js';
import type { Scope } from './scope.js';
import { readName } from './top-level.js';
import {
  array,
  choice,
  derived,
  either,
  external,
  type Item,
  isNullish,
  item,
  type ObjectValue,
  object,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js';

export function siteOf(scope: Scope, span: Span): Site {
  return { file: scope.file, span };
}

export function evaluate(evaluator: Evaluator, node: Expression, scope: Scope): Value {
  evaluator.enter();
  const value = evaluateNode(evaluator, node, scope);
  evaluator.leave();
  return value;
}

function evaluateNode(evaluator: Evaluator, node: Expression, scope: Scope): Value {
  const of = (child: Expression): Value => evaluate(evaluator, child, scope);
  switch (node.kind) {
    case 'identifier':
      return scope.find(node.name)?.value ?? readName(evaluator, node.name, siteOf(scope, node));
    case 'literal':
      return { kind: 'primitive', value: node.value, site: siteOf(scope, node) };
    case 'template':
      return node.expressions.reduce<Value>(
        (text, part, index) =>
          concatenate(evaluator, concatenate(evaluator, text, of(part)), primitive(node.texts[index + 1])),
        { kind: 'primitive', value: node.texts[0], site: siteOf(scope, node) },
      );
    case 'this':
    case 'super':
      return scope.self ?? unknown('dynamic', 'it depends on `this`');
    case 'array':
      return { ...array(evaluateItems(evaluator, node.elements, scope)), site: siteOf(scope, node) };
    case 'object':
      return evaluateProperties(evaluator, node.properties, scope, node);
    case 'member':
      return readMember(evaluator, node, of(node.object), scope);
    case 'call':
      return evaluateCall(evaluator, node, scope);
    case 'new':
      return construct(evaluator, of(node.callee), evaluateItems(evaluator, node.args, scope), siteOf(scope, node));
    case 'import':
      return loadModule(evaluator, of(node.specifier), siteOf(scope, node));
    case 'function':
      return { kind: 'function', node, scope };
    case 'class':
      return defineClass(evaluator, node, scope);
    case 'unary':
      if (node.operator === '++' || node.operator === '--') {
        const next = applyBinary(evaluator, node.operator.slice(1), of(node.operand), primitive(1));
        assign(evaluator, node.operand, next, scope);
        // Facts do not say whether the old or the new value is meant.
        return derived([]);
      }
      if (node.operator === 'delete') assign(evaluator, node.operand, UNDEFINED, scope);
      return applyUnary(evaluator, node.operator, of(node.operand));
    case 'binary':
      return combine(evaluator, node.operator, of(node.left), () => of(node.right));
    case 'assignment':
      return evaluateAssignment(evaluator, node, scope);
    case 'conditional':
      return branch(
        evaluator,
        truth(evaluator, of(node.test)),
        () => of(node.consequent),
        () => of(node.alternate),
      );
    case 'await': {
      const value = of(node.value);
      evaluator.moment = undefined;
      return value;
    }
    case 'jsx':
      return evaluateJsx(evaluator, node, scope);
    case 'other':
      return derived(node.children.map(of));
  }
}

function branch(evaluator: Evaluator, test: Condition, consequent: () => Value, alternate: () => Value): Value {
  const run = (when: Condition, produce: () => Value): { value: Value; when: Condition }[] =>
    and(evaluator.when, when) === NEVER ? [] : [{ when, value: evaluator.under(when, produce) }];
  return choice([...run(test, consequent), ...run(not(test), alternate)]);
}

function combine(evaluator: Evaluator, operator: string, left: Value, right: () => Value): Value {
  if (operator === '&&') {
    // What is left when an unknown test fails is falsy, and can be nothing of interest.
    const falsy = (): Value => evaluator.each(left, (value) => (value.kind === 'primitive' ? value : primitive(false)));
    return branch(evaluator, truth(evaluator, left), right, falsy);
  }
  if (operator === '||') return branch(evaluator, truth(evaluator, left), () => left, right);
  if (operator === '??') return branch(evaluator, nullishness(evaluator, left), right, () => left);
  return operator === ',' ? right() : applyBinary(evaluator, operator, left, right());
}

export function evaluateItems(evaluator: Evaluator, nodes: readonly (Expression | Spread)[], scope: Scope): Item[] {
  return nodes.flatMap((node) => {
    const site = siteOf(scope, node);
    if (node.kind !== 'spread') return item(evaluate(evaluator, node, scope), site);
    const spread = itemsOf(evaluator, evaluate(evaluator, node.value, scope));
    return spread.map((entry) => ({ ...entry, sites: [...entry.sites, site] }));
  });
}

export function evaluateKey(evaluator: Evaluator, key: Key, scope: Scope): Value {
  return typeof key === 'string' ? primitive(key) : evaluate(evaluator, key, scope);
}

function evaluateProperties(
  evaluator: Evaluator,
  properties: ObjectLiteral['properties'],
  scope: Scope,
  span: Span,
): ObjectValue {
  const result: ObjectValue = { kind: 'object', slots: new Map(), site: siteOf(scope, span) };
  for (const property of properties) {
    const value = evaluate(evaluator, property.value, scope);
    if (property.kind === 'spread') copyProperties(evaluator, result, value);
    else if (property.accessor !== 'set') {
      const key = propertyKey(evaluateKey(evaluator, property.key, scope));
      const getter = property.accessor ? true : undefined;
      if (key === undefined) result.rest = derived([value, ...(result.rest ? [result.rest] : [])]);
      else result.slots.set(key, { value, when: ALWAYS, site: siteOf(scope, property), getter });
    }
  }
  return result;
}

/** An element is the call that it compiles to: `jsx(tag, props)`, with the children among the props. */
function evaluateJsx(evaluator: Evaluator, node: JsxElement, scope: Scope): Value {
  const tag = evaluateKey(evaluator, node.tag, scope);
  const props = evaluateProperties(evaluator, node.attributes, scope, node);
  if (node.children.length) {
    copyProperties(evaluator, props, object({ children: array(evaluateItems(evaluator, node.children, scope)) }));
  }
  const args = [tag, props];
  const items = args.map((value) => item(value));
  const site = siteOf(scope, node);
  return { kind: 'external-call', callee: external('react', 'jsx'), args, items, constructs: false, site };
}

function isInOptionalChain(node: Expression): boolean {
  if (node.kind === 'member') return node.optional ?? isInOptionalChain(node.object);
  return node.kind === 'call' && (node.optional ?? isInOptionalChain(node.callee));
}

function readMember(evaluator: Evaluator, node: Member, owner: Value, scope: Scope): Value {
  if (node.object.kind === 'super' && typeof node.key === 'string') return superMember(evaluator, scope, node.key);
  return evaluator.each(owner, (single) => {
    if (isNullish(single) && isInOptionalChain(node)) return UNDEFINED;
    const site = siteOf(scope, node);
    if (typeof node.key === 'string') return getMember(evaluator, single, node.key, site);
    return readKeyed(evaluator, single, evaluate(evaluator, node.key, scope), site);
  });
}

function evaluateCall(evaluator: Evaluator, node: Call, scope: Scope): Value {
  const { callee } = node;
  const site = siteOf(scope, node);
  let items: Item[] | undefined;
  const call = (target: Value, self: Value): Value => {
    if (isNullish(target) && isInOptionalChain(node)) return UNDEFINED;
    return invoke(evaluator, target, items ?? evaluateItems(evaluator, node.args, scope), self, site);
  };
  if (callee.kind === 'super') {
    if (scope.home && scope.self?.kind === 'object') {
      initialise(evaluator, scope.self, scope.home.owner, evaluateItems(evaluator, node.args, scope), site, 'parent');
    }
    return UNDEFINED;
  }
  if (callee.kind !== 'member') return call(evaluate(evaluator, callee, scope), UNDEFINED);
  const owner = evaluate(evaluator, callee.object, scope);
  if (owner.kind === 'choice') items = evaluateItems(evaluator, node.args, scope);
  return evaluator.each(owner, (self) => call(readMember(evaluator, callee, self, scope), self));
}

function evaluateAssignment(evaluator: Evaluator, node: Assignment, scope: Scope): Value {
  const right = (): Value => evaluate(evaluator, node.value, scope);
  const value =
    node.operator === '='
      ? right()
      : combine(evaluator, node.operator.slice(0, -1), evaluate(evaluator, node.target, scope), right);
  assign(evaluator, node.target, value, scope);
  return value;
}

function assign(evaluator: Evaluator, target: Expression, value: Value, scope: Scope): void {
  if (target.kind === 'identifier') {
    const binding = scope.find(target.name) ?? evaluator.topLevelOf(scope.file).binding(target.name);
    if (!binding) return;
    binding.value = implies(binding.when, evaluator.when) ? value : either(evaluator.when, value, binding.value);
  } else if (target.kind === 'member') {
    const owner = evaluate(evaluator, target.object, scope);
    if (typeof target.key === 'string') setMember(evaluator, owner, target.key, value, siteOf(scope, target));
    else writeKeyed(evaluator, owner, evaluate(evaluator, target.key, scope), value);
  } else if (target.kind === 'array' || target.kind === 'object') {
    const part = unknown('dynamic', 'it is set by a destructuring assignment', [value]);
    for (const element of target.kind === 'array' ? target.elements : target.properties) {
      assign(
        evaluator,
        element.kind === 'spread' || element.kind === 'property' ? element.value : element,
        part,
        scope,
      );
    }
  } else if (target.kind === 'assignment') assign(evaluator, target.target, value, scope);
}
