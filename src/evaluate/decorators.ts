import type { Site } from '../facts/source-file.js';
import type { Decorator, Field, Method, Parameter } from '../facts/syntax.js';
import { invoke, positional } from './calls.js';
import { constructorOf } from './classes.js';
import type { Condition } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { evaluate, evaluateItems } from './expressions.js';
import {
  type ClassValue,
  derived,
  type Item,
  idOf,
  item,
  primitive,
  type Single,
  UNDEFINED,
  type Unknown,
  unknown,
  type Value,
} from './value.js';

/** A package's decorator that reaches a declaration, directly or through any number of wrappers. */
export interface AppliedDecorator {
  /** Such as `@nestjs/common:Inject`. Empty when the decorator could not be followed. */
  id: string;
  /** Why it could not be followed. */
  opaque?: Unknown;
  readonly args: Value[];
  readonly items: Item[];
  when: Condition;
  /** The decorator as written on the declaration. */
  site: Site;
}

/** The class itself, one of its members, or a parameter of one of its methods. */
export type Decorated = ClassValue['node'] | Method | Field | Parameter;

function newCache(): Map<Decorated, AppliedDecorator[]> {
  return new Map();
}

function newManualCache(): Map<ClassValue, Map<Decorated, AppliedDecorator[]>> {
  return new Map();
}

/** The decorators on a declaration, from top to bottom, with aliases and wrappers seen through. */
export function decoratorsOf(
  evaluator: Evaluator,
  owner: ClassValue,
  node: Decorated = owner.node,
): AppliedDecorator[] {
  const manual = evaluator.memo(newManualCache, evaluator).get(owner)?.get(node);
  if (!node.decorators) return manual ?? [];
  const cache = evaluator.memo(newCache, owner);
  let applied = cache.get(node);
  if (!applied) {
    cache.set(node, []);
    applied = node.decorators.flatMap((decorator) => apply(evaluator, owner, node, decorator));
    cache.set(node, applied);
  }
  return manual ? [...manual, ...applied] : applied;
}

/** Notes a decorator that is called by hand, as in `Module(metadata)(SomeModule)`. It runs after those that are written. */
export function noteManualDecorator(evaluator: Evaluator, callee: Single, args: readonly Value[], site: Site): void {
  const definesMetadata = callee.kind === 'external' && callee.name === 'Reflect.defineMetadata';
  const [owner, key, index] = definesMetadata ? args.slice(2) : args;
  if (owner?.kind !== 'class' || !(definesMetadata || callee.kind === 'external-call')) return;
  const position = index?.kind === 'primitive' && key?.kind === 'primitive' && !key.value ? Number(index.value) : -1;
  const node = key ? constructorOf(owner.node)?.value.parameters[position] : owner.node;
  const seen = describeCall(callee, args, owner);
  if (!node || !seen) return;
  const byOwner = evaluator.memo(newManualCache, evaluator);
  const cache = byOwner.get(owner) ?? newCache();
  byOwner.set(owner, cache);
  cache.set(node, [{ ...seen, when: evaluator.when, site }, ...(cache.get(node) ?? [])]);
}

function apply(evaluator: Evaluator, owner: ClassValue, node: Decorated, decorator: Decorator): AppliedDecorator[] {
  const { expression } = decorator;
  const { scope, moment } = owner;
  const site = { file: owner.file, span: decorator };
  const applied: AppliedDecorator[] = [];

  const outcome = evaluator.guarded(moment, () => {
    const { when } = evaluator;
    const factory = expression.kind === 'call' ? evaluate(evaluator, expression.callee, scope) : undefined;
    if (expression.kind === 'call' && factory?.kind === 'external' && !evaluator.behaviourOf(factory)) {
      applied.push(new LazyDecorator(idOf(factory), when, site, evaluator, owner, expression.args));
      return UNDEFINED;
    }
    const value = evaluate(evaluator, expression, scope);
    const target = node.kind === 'class' ? owner : derived([]);
    evaluator.observer = (callee, args) => {
      const seen = describeCall(callee, args, target);
      if (seen) applied.push({ ...seen, when: evaluator.when, site });
    };
    const result = invoke(
      evaluator,
      value,
      [target, ...placeOf(owner, node)].map((arg) => item(arg)),
      UNDEFINED,
      site,
    );
    // A decorated class that takes this one's place has metadata of its own.
    const isReplaced =
      result.kind === 'class' && result !== owner && result.node.decorators && constructorOf(result.node);
    return isReplaced ? unknown('unreadable', `a decorator replaces ${owner.name}`) : UNDEFINED;
  });
  if (outcome.kind === 'unknown')
    applied.push({ id: '', opaque: outcome, args: [], items: [], when: evaluator.when, site });
  return applied;
}

/** Most decorators' arguments are never asked for, and evaluating them would pull in other files. */
class LazyDecorator implements AppliedDecorator {
  #evaluated: { args: Value[]; items: Item[] } | undefined;

  constructor(
    readonly id: string,
    readonly when: Condition,
    readonly site: Site,
    private readonly evaluator: Evaluator,
    private readonly owner: ClassValue,
    private readonly nodes: Parameters<typeof evaluateItems>[1],
  ) {}

  get args(): Value[] {
    return this.force().args;
  }

  get items(): Item[] {
    return this.force().items;
  }

  private force(): { args: Value[]; items: Item[] } {
    if (this.#evaluated) return this.#evaluated;
    const { evaluator, owner, nodes } = this;
    const failure = evaluator.guarded(owner.moment, () => {
      const items = evaluateItems(evaluator, nodes, owner.scope);
      this.#evaluated = { items, args: positional(evaluator, items) };
      return UNDEFINED;
    });
    this.#evaluated ??= { args: nodes.map(() => failure), items: [{ ...item(failure), many: true }] };
    return this.#evaluated;
  }
}

/** What the compiler passes to a decorator after its target. */
function placeOf(owner: ClassValue, node: Decorated): Value[] {
  if (node.kind === 'class') return [];
  const nameOf = ({ key }: Method | Field): Value => (typeof key === 'string' ? primitive(key) : derived([]));
  if (node.kind === 'field') return [nameOf(node), UNDEFINED];
  if (node.kind === 'method') return [nameOf(node), { kind: 'object', slots: new Map(), rest: derived([]) }];
  for (const member of owner.node.members) {
    const index = member.kind === 'method' ? member.value.parameters.indexOf(node) : -1;
    if (member.kind === 'method' && index >= 0) {
      return [member.role === 'constructor' ? UNDEFINED : nameOf(member), primitive(index)];
    }
  }
  return [];
}

/** Recognises the calls, made while a decorator runs, that put something on its target. */
function describeCall(
  callee: Single,
  args: readonly Value[],
  target: Value,
): Pick<AppliedDecorator, 'id' | 'opaque' | 'args' | 'items'> | undefined {
  if (callee.kind === 'external' && callee.name === 'Reflect.defineMetadata') {
    return { id: idOf(callee), args: [...args], items: [] };
  }
  if (args[0] !== target) return undefined;
  if (callee.kind === 'external-call') return { id: idOf(callee.callee), args: callee.args, items: callee.items };
  if (callee.kind === 'external')
    return callee.package === 'global' ? undefined : { id: idOf(callee), args: [], items: [] };
  return { id: '', opaque: derived([callee]), args: [], items: [] };
}
