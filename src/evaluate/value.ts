import type { Site, SourceFile } from '../facts/source-file.js';
import type { ClassNode, FunctionNode } from '../facts/syntax.js';
import type { Moment } from '../resolve/load-order.js';
import type { Target } from '../resolve/symbols.js';
import { ALWAYS, and, anyOf, type Condition, NEVER, not, or } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { enforce } from './limits.js';
import type { Scope } from './scope.js';

export type Value = Single | Choice;

/** A value that does not depend on a condition. */
export type Single =
  | Primitive
  | SymbolValue
  | ArrayValue
  | ObjectValue
  | ClassValue
  | FunctionValue
  | NativeFunction
  | NamespaceValue
  | External
  | ExternalCall
  | Recorder
  | Unknown;

export interface Primitive {
  kind: 'primitive';
  value: string | number | boolean | null | undefined;
  /** Where a string is written. */
  site?: Site;
  /** The key of the class whose name a string is made from. */
  namedAfter?: string;
  /** Set when this is `undefined` only because it was read before its declaration ran. */
  early?: EarlyRead;
}

export interface EarlyRead {
  name: string;
  site: Site;
  target: Extract<Target, { kind: 'declared' }>;
  moment: Moment | undefined;
}

export interface SymbolValue {
  kind: 'symbol';
  /** Equal for equal symbols. */
  key: string;
  description: string;
  site?: Site;
}

export interface Item {
  value: Value;
  when: Condition;
  /** Where it is listed, then each spread or call that carried it here. */
  sites: readonly Site[];
  /** Stands for any number of entries that cannot be listed. */
  many?: true;
}

export interface ArrayValue {
  kind: 'array';
  items: Item[];
  isSet?: true;
  /** The literal that made it. */
  site?: Site;
}

export interface Slot {
  value: Value;
  when: Condition;
  site?: Site;
  getter?: true;
}

export interface ObjectValue {
  kind: 'object';
  slots: Map<string, Slot>;
  /** Where the properties that cannot be listed come from. */
  rest?: Unknown;
  instanceOf?: ClassValue;
  /** Makes it callable, for functions with properties. */
  call?: Value;
  site?: Site;
}

export interface ClassValue {
  kind: 'class';
  name: string;
  node: ClassNode;
  file: SourceFile;
  /** The same for one declaration in every evaluation. Each class that a function makes has its own. */
  key: string;
  scope: Scope;
  /** When the class is defined, which is when its decorators run. */
  moment: Moment | undefined;
  statics: Map<string, Slot>;
}

export interface FunctionValue {
  kind: 'function';
  node: FunctionNode;
  scope: Scope;
  /** The class of a method, for `super`. */
  home?: { owner: ClassValue; static: boolean };
  slots?: Map<string, Slot>;
}

export interface Invocation {
  evaluator: Evaluator;
  args: Value[];
  /** The arguments with their places and conditions, for functions that take any number. */
  items: Item[];
  self: Value;
  site: Site;
}

export type Native = (invocation: Invocation) => Value;

export interface NativeFunction {
  kind: 'native';
  run: Native;
}

export interface NamespaceValue {
  kind: 'namespace';
  target: Extract<Target, { kind: 'namespace' }>;
}

/** Something that a package exports, or a global, whose package is `global`. `name` is dotted, and empty for the package itself. */
export interface External {
  kind: 'external';
  package: string;
  name: string;
}

/** The result of calling, or constructing, something external. */
export interface ExternalCall {
  kind: 'external-call';
  callee: External;
  args: Value[];
  items: Item[];
  constructs: boolean;
  site: Site;
}

/** Stands in for a framework's object, and notes the methods called on it. */
export interface Recorder {
  kind: 'recorder';
  calls: { method: string; args: Value[]; items: Item[]; when: Condition; site: Site }[];
  /** Whether its methods return it again. */
  fluent: boolean;
}

/**
 * Ordered by how much can hide behind it.
 * `external`: made by a package or the platform, so of the repository's declarations it has only those in `holds`.
 * `absent`: from a file that the snapshot lacks. `dynamic`: computed in a way that cannot be followed.
 * `unreadable`: from a broken file, or past a limit.
 */
export const CAUSES = ['external', 'absent', 'dynamic', 'unreadable'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Unknown {
  kind: 'unknown';
  cause: Cause;
  /** A phrase that follows "because". */
  reason: string;
  holds: readonly Value[];
  /** Equal for unknowns that are certainly the same value. */
  key?: string;
  name?: string;
  /** Set when it is certainly a string that starts this way. */
  prefix?: string;
  /** With `prefix`, how the string ends. */
  suffix?: string;
}

export interface Alternative {
  value: Single;
  when: Condition;
}

/** The conditions exclude each other, and one of them holds. */
export interface Choice {
  kind: 'choice';
  alternatives: Alternative[];
}

export const UNDEFINED: Primitive = { kind: 'primitive', value: undefined };

export function primitive(value: Primitive['value']): Primitive {
  return { kind: 'primitive', value };
}

export function external(packageName: string, name: string): External {
  return { kind: 'external', package: packageName, name };
}

export function native(run: Native): NativeFunction {
  return { kind: 'native', run };
}

export function item(value: Value, ...sites: Site[]): Item {
  return { value, when: ALWAYS, sites };
}

export function array(items: Item[]): ArrayValue {
  enforce('listLength', items.length);
  return { kind: 'array', items };
}

export function object(properties: Record<string, Value>): ObjectValue {
  const slots = Object.entries(properties).map(([key, value]): [string, Slot] => [key, { value, when: ALWAYS }]);
  return { kind: 'object', slots: new Map(slots) };
}

export function unknown(cause: Cause, reason: string, holds: readonly Value[] = []): Unknown {
  return { kind: 'unknown', cause, reason, holds };
}

/** An unknown computed from other values. It is as opaque as the most opaque of them. */
export function derived(from: readonly Value[], key?: string): Unknown {
  let source: Unknown | undefined;
  let origin: External | undefined;
  for (const value of from) {
    if (value.kind === 'external') origin ??= value;
    else if (value.kind === 'external-call') origin ??= value.callee;
    else if (value.kind === 'unknown' && (!source || CAUSES.indexOf(value.cause) > CAUSES.indexOf(source.cause))) {
      source = value;
    }
  }
  const fallback =
    origin && origin.package !== 'global' ? `it comes from ${origin.package}` : 'it is only known at run time';
  return { kind: 'unknown', cause: source?.cause ?? 'external', reason: source?.reason ?? fallback, holds: from, key };
}

export function alternativesOf(value: Value): Alternative[] {
  return value.kind === 'choice' ? value.alternatives : [{ value, when: ALWAYS }];
}

/** Merges outcomes that exclude each other. The last one also covers the cases that none names. */
export function choice(outcomes: readonly { value: Value; when: Condition }[]): Value {
  const possible = outcomes.filter(({ when }) => when !== NEVER);
  if (possible.length <= 1) return possible[0]?.value ?? UNDEFINED;
  const merged: Alternative[] = [];
  for (const [index, outcome] of possible.entries()) {
    const isLast = index === possible.length - 1;
    const reached = isLast ? not(anyOf(merged.map(({ when }) => when))) : outcome.when;
    for (const inner of alternativesOf(outcome.value)) {
      const when = and(reached, inner.when);
      if (when === NEVER) continue;
      const same = merged.find(({ value }) => isSame(value, inner.value));
      if (same) same.when = or(same.when, when);
      else merged.push({ value: inner.value, when });
    }
  }
  enforce('alternatives', merged.length);
  return merged.length === 1 && merged[0] ? merged[0].value : { kind: 'choice', alternatives: merged };
}

export function either(when: Condition, consequent: Value, alternate: Value): Value {
  return choice([
    { value: consequent, when },
    { value: alternate, when: not(when) },
  ]);
}

export function boolean(when: Condition): Value {
  return either(when, primitive(true), primitive(false));
}

/** True only when two values are certainly identical. */
export function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (a.kind === 'primitive') return b.kind === 'primitive' && a.value === b.value && a.early === b.early;
  if (a.kind === 'external') return b.kind === 'external' && a.package === b.package && a.name === b.name;
  if (a.kind === 'symbol') return b.kind === 'symbol' && a.key === b.key;
  return a.kind === 'unknown' && b.kind === 'unknown' && a.key !== undefined && a.key === b.key;
}

/** Whether nothing is known of a value's type or truth. */
export function isOpaque(value: Value): value is Unknown | External | ExternalCall {
  return value.kind === 'unknown' || value.kind === 'external' || value.kind === 'external-call';
}

export function isNullish(value: Value): value is Primitive & { value: null | undefined } {
  return value.kind === 'primitive' && (value.value === undefined || value.value === null);
}

export function textOf(value: Value | undefined): string | undefined {
  return value?.kind === 'primitive' && typeof value.value === 'string' ? value.value : undefined;
}

/** `package:name`, the way that rules and descriptions refer to what a package exports. */
export function idOf({ package: packageName, name }: External): string {
  return `${packageName}:${name}`;
}
