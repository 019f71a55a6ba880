import type { Site } from '../facts/source-file.js';
import type { ClassNode, Field, Method } from '../facts/syntax.js';
import { runFunction } from './calls.js';
import { ALWAYS } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { evaluate } from './expressions.js';
import { getMember, readSlot } from './members.js';
import { Scope } from './scope.js';
import {
  type ClassValue,
  derived,
  type FunctionValue,
  type Item,
  isOpaque,
  type ObjectValue,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js';

const MAX_ANCESTORS = 50;

export function defineClass(evaluator: Evaluator, node: ClassNode, outer: Scope): ClassValue {
  const { file } = outer;
  const scope = outer.child();
  const name = node.name ?? 'default';
  const declared = `${file.path}:${name}`;
  const isTopLevel = !outer.parent && file.facts.statements.some((entry) => 'value' in entry && entry.value === node);
  const key = isTopLevel ? declared : evaluator.uniqueKey(`${declared}@${node.pos}`);
  const value: ClassValue = {
    kind: 'class',
    name,
    node,
    file,
    key,
    scope,
    moment: evaluator.moment,
    statics: new Map(),
  };
  if (node.name) scope.declare(node.name, value, ALWAYS);
  return value;
}

function evaluateParent(evaluator: Evaluator, owner: ClassValue): Value | undefined {
  const { node, scope, moment } = owner;
  const heritage = node.extends;
  if (!heritage) return undefined;
  return evaluator.guarded(moment, () => {
    const parent = evaluate(evaluator, heritage, scope);
    return parent.kind === 'primitive' ? evaluator.misuse(parent) : parent;
  });
}

export function parentOf(evaluator: Evaluator, owner: ClassValue): Value | undefined {
  return evaluator.memo(evaluateParent, owner);
}

export interface Lineage {
  /** The class itself, then its ancestors in the repository. */
  classes: ClassValue[];
  /** What the last of them extends, if anything. */
  base: Value | undefined;
}

function findLineage(evaluator: Evaluator, start: ClassValue): Lineage {
  const classes: ClassValue[] = [];
  let current: Value | undefined = start;
  while (current?.kind === 'class') {
    if (classes.includes(current) || classes.length > MAX_ANCESTORS) {
      return { classes, base: unknown('dynamic', `${start.name} inherits from itself`) };
    }
    classes.push(current);
    current = parentOf(evaluator, current);
  }
  return { classes, base: current };
}

export function lineageOf(evaluator: Evaluator, owner: ClassValue): Lineage {
  return evaluator.memo(findLineage, owner);
}

export function constructorOf(node: ClassNode): Method | undefined {
  return node.members.find((member): member is Method => member.kind === 'method' && member.role === 'constructor');
}

function findMember(owner: ClassValue, key: string, isStatic: boolean): Method | Field | undefined {
  return owner.node.members.find(
    (member): member is Method | Field =>
      member.kind !== 'static-block' &&
      member.key === key &&
      (member.static ?? false) === isStatic &&
      (member.kind === 'field' ? isStatic : member.role !== 'set' && !member.abstract),
  );
}

function methodValue(owner: ClassValue, method: Method): FunctionValue {
  return { kind: 'function', node: method.value, scope: owner.scope, home: { owner, static: method.static ?? false } };
}

function readMethod(evaluator: Evaluator, owner: ClassValue, method: Method, self: Value): Value {
  const fn = methodValue(owner, method);
  return method.role === 'get' ? runFunction(evaluator, fn, [], self) : fn;
}

export function staticMember(evaluator: Evaluator, start: ClassValue, key: string, self: Value): Value {
  const own = ownStatic(evaluator, start, key, self);
  if (own) return own;
  if (key === 'name') return { ...primitive(start.name), namedAfter: start.key };
  if (key === 'prototype') return derived([start]);
  const { classes, base } = lineageOf(evaluator, start);
  for (const ancestor of classes.slice(1)) {
    const inherited = ownStatic(evaluator, ancestor, key, self);
    if (inherited) return inherited;
  }
  if (base) return isOpaque(base) ? derived([base, start]) : getMember(evaluator, base, key);
  // A merged namespace, a static block or a decorator can add properties that the class does not declare.
  const declarations = evaluator.program.symbols.declarationsOf(start.file).get(start.name) ?? [];
  const extended =
    declarations.some(({ kind }) => kind === 'namespace') ||
    start.node.members.some(({ kind }) => kind === 'static-block');
  return extended ? unknown('dynamic', `${start.name}.${key} is not declared in the class`) : UNDEFINED;
}

function ownStatic(evaluator: Evaluator, owner: ClassValue, key: string, self: Value): Value | undefined {
  const member = findMember(owner, key, true);
  if (member?.kind === 'field' && !owner.statics.has(key)) {
    const { initializer } = member;
    const site = { file: owner.file, span: member };
    owner.statics.set(key, { value: unknown('dynamic', `${owner.name}.${key} has no value yet`), when: ALWAYS, site });
    if (initializer) {
      const value = evaluator.evaluate(initializer, new Scope(owner.file, owner.scope, owner), owner.moment);
      owner.statics.set(key, { value, when: ALWAYS, site });
    }
  }
  const slot = owner.statics.get(key);
  if (slot) return readSlot(evaluator, slot, self, () => UNDEFINED);
  return member?.kind === 'method' ? readMethod(evaluator, owner, member, self) : undefined;
}

/** A method or getter that instances of a class have. Undefined when they certainly have none of that name. */
export function instanceMember(evaluator: Evaluator, start: ClassValue, key: string, self: Value): Value | undefined {
  if (key === 'constructor') return start;
  const { classes, base } = lineageOf(evaluator, start);
  for (const owner of classes) {
    const member = findMember(owner, key, false);
    if (member?.kind === 'method') return readMethod(evaluator, owner, member, self);
  }
  return base && derived([base, self]);
}

export function superMember(evaluator: Evaluator, scope: Scope, key: string): Value {
  const { home, self = UNDEFINED } = scope;
  const parent = home && parentOf(evaluator, home.owner);
  if (!home || !parent) return unknown('dynamic', 'it depends on `super`');
  if (parent.kind !== 'class') return getMember(evaluator, parent, key);
  if (home.static) return staticMember(evaluator, parent, key, self);
  return instanceMember(evaluator, parent, key, self) ?? UNDEFINED;
}

/** Runs the constructor of a class, or that of its parent, on a new instance. */
export function initialise(
  evaluator: Evaluator,
  instance: ObjectValue,
  start: ClassValue,
  items: Item[],
  site: Site,
  which: 'own' | 'parent',
): void {
  const owner = which === 'own' ? start : parentOf(evaluator, start);
  if (owner?.kind !== 'class') {
    if (owner) instance.rest = derived([owner, ...items.map(({ value }) => value)]);
    return;
  }
  evaluator.enter();
  const setFields = (): void => {
    const scope = new Scope(owner.file, owner.scope, instance, { owner, static: false });
    for (const member of owner.node.members) {
      if (member.kind !== 'field' || member.static || !member.initializer || typeof member.key !== 'string') continue;
      instance.slots.set(member.key, { value: evaluate(evaluator, member.initializer, scope), when: ALWAYS });
    }
  };
  const ownConstructor = constructorOf(owner.node);
  if (ownConstructor) {
    runFunction(evaluator, methodValue(owner, ownConstructor), items, instance, (scope) => {
      for (const { target, accessibility, readonly } of ownConstructor.value.parameters) {
        if (target.kind !== 'identifier' || !(accessibility ?? readonly)) continue;
        instance.slots.set(target.name, { value: scope.find(target.name)?.value ?? UNDEFINED, when: ALWAYS });
      }
      setFields();
    });
  } else {
    initialise(evaluator, instance, owner, items, site, 'parent');
    setFields();
  }
  evaluator.leave();
}

/** An instance whose state is unknown, to run one of its methods on. */
export function anyInstanceOf(owner: ClassValue): ObjectValue {
  return { kind: 'object', slots: new Map(), instanceOf: owner, rest: derived([]) };
}
