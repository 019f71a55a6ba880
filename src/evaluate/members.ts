import type { Site } from '../facts/source-file.js';
import { valueDeclaration } from '../resolve/symbols.js';
import { arrayMember } from './builtins/arrays.js';
import { functionMethod, promiseMethod, textMember } from './builtins/methods.js';
import { invoke } from './calls.js';
import { instanceMember, staticMember } from './classes.js';
import { ALWAYS, and, implies, NEVER, or, undecided } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { pure } from './operators.js';
import { readTarget } from './top-level.js';
import {
  alternativesOf,
  derived,
  either,
  type Item,
  isNullish,
  isOpaque,
  type NamespaceValue,
  native,
  type ObjectValue,
  primitive,
  type Recorder,
  type Single,
  type Slot,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js';

/** The property that a value names, if that is certain. */
export function propertyKey(key: Value): string | undefined {
  if (key.kind === 'primitive') return String(key.value);
  return key.kind === 'symbol' ? `@@${key.key}` : undefined;
}

export function getMember(evaluator: Evaluator, owner: Value, key: string, site?: Site): Value {
  return evaluator.each(owner, (single) => {
    // A promise is modelled as the value that it resolves to, so anything can be waited for.
    const own = single.kind === 'object' && single.slots.has(key);
    return (own ? undefined : promiseMethod(single, key)) ?? readSingle(evaluator, single, key, site);
  });
}

function readSingle(evaluator: Evaluator, owner: Single, key: string, site?: Site): Value {
  switch (owner.kind) {
    case 'primitive':
      return isNullish(owner) ? evaluator.misuse(owner) : textMember(owner, key);
    case 'symbol':
      if (key === 'description') return primitive(owner.description);
      return key === 'toString' ? native(() => primitive(`Symbol(${owner.description})`)) : UNDEFINED;
    case 'array':
      return arrayMember(evaluator, owner, key);
    case 'object':
      return readSlot(evaluator, owner.slots.get(key), owner, () => inheritedMember(evaluator, owner, key));
    case 'class':
      return staticMember(evaluator, owner, key, owner);
    case 'function':
      return readSlot(evaluator, owner.slots?.get(key), owner, () => functionMethod(owner, key));
    case 'native':
      return functionMethod(owner, key);
    case 'namespace':
      return namespaceMember(evaluator, owner, key, site);
    case 'external':
      if (key === 'name' && /^[A-Z]\w+$/.test(owner.name)) return primitive(owner.name);
      // A default import of a CommonJS package is its namespace.
      return evaluator.external(owner.package, owner.name && owner.name !== 'default' ? `${owner.name}.${key}` : key);
    case 'recorder':
      return recordingMethod(owner, key);
    default:
      return { ...pure(`.${key}`, [owner]), name: key };
  }
}

export function readSlot(evaluator: Evaluator, slot: Slot | undefined, self: Value, otherwise: () => Value): Value {
  if (!slot) return otherwise();
  const value = slot.getter && slot.site ? invoke(evaluator, slot.value, [], self, slot.site) : slot.value;
  return implies(evaluator.when, slot.when) ? value : either(slot.when, value, otherwise());
}

function inheritedMember(evaluator: Evaluator, owner: ObjectValue, key: string): Value {
  const member = owner.instanceOf && instanceMember(evaluator, owner.instanceOf, key, owner);
  if (member) return member;
  if (owner.rest) return pure(`.${key}`, [owner.rest]);
  return key in Object.prototype ? derived([owner]) : UNDEFINED;
}

function namespaceMember(evaluator: Evaluator, owner: NamespaceValue, key: string, site?: Site): Value {
  const { target, rest } = evaluator.program.symbols.descend(owner.target, [key]);
  if (rest.length && evaluator.library.hasOptionalExports) return UNDEFINED;
  if (rest.length) return unknown('absent', `${owner.target.file.path} does not export ${key}`);
  return readTarget(evaluator, target, site ?? { file: owner.target.file, span: { pos: 0, end: 0 } });
}

function recordingMethod(recorder: Recorder, method: string): Value {
  return native(({ evaluator, args, items, site }) => {
    recorder.calls.push({ method, args, items, site, when: evaluator.when });
    return recorder.fluent ? recorder : derived([]);
  });
}

/** `owner[key]`. With an unknown key, the result is any of the owner's values. */
export function readKeyed(evaluator: Evaluator, owner: Single, key: Value, site?: Site): Value {
  return evaluator.each(key, (single) => {
    const name = propertyKey(single);
    if (name !== undefined) return getMember(evaluator, owner, name, site);
    if (owner.kind !== 'object' || owner.rest || owner.slots.size > 16) return pure('[]', [owner, single]);
    const values = [...owner.slots.keys()].map((slotKey) => getMember(evaluator, owner, slotKey));
    return values.length ? values.reduce((rest, value) => either(undecided(), value, rest)) : derived([single]);
  });
}

export function setMember(evaluator: Evaluator, owner: Value, key: string, value: Value, site?: Site): void {
  evaluator.each(owner, (single) => {
    if (single.kind === 'array') single.items.push({ value: derived([value]), when: ALWAYS, sites: [], many: true });
    if (single.kind === 'function') single.slots ??= new Map();
    if (single.kind === 'class') staticMember(evaluator, single, key, single);
    const slots = single.kind === 'class' ? single.statics : 'slots' in single ? single.slots : undefined;
    if (slots) writeSlot(slots, key, { value, when: evaluator.when, site });
    return UNDEFINED;
  });
}

function writeSlot(slots: Map<string, Slot>, key: string, slot: Slot): void {
  const old = slots.get(key);
  if (!old || old.getter || implies(old.when, slot.when)) slots.set(key, slot);
  else slots.set(key, { ...slot, value: either(slot.when, slot.value, old.value), when: or(old.when, slot.when) });
}

export function writeKeyed(evaluator: Evaluator, owner: Value, key: Value, value: Value): void {
  evaluator.each(key, (single) => {
    const name = propertyKey(single);
    if (name !== undefined || owner.kind === 'array') setMember(evaluator, owner, name ?? '', value);
    else if (owner.kind === 'object') owner.rest = derived([value, ...(owner.rest ? [owner.rest] : [])]);
    return UNDEFINED;
  });
}

/** A value's own enumerable properties, with getters run, and the source of any that cannot be listed. */
export function propertiesOf(evaluator: Evaluator, owner: Single): Pick<ObjectValue, 'slots' | 'rest'> {
  const slots = new Map<string, Slot>();
  if (owner.kind === 'object') {
    for (const [key, slot] of owner.slots) {
      slots.set(key, slot.getter ? { ...slot, getter: undefined, value: getMember(evaluator, owner, key) } : slot);
    }
    evaluator.spend(slots.size);
    return { slots, rest: owner.rest };
  }
  if (owner.kind === 'namespace') {
    const { symbols } = evaluator.program;
    const { names, open } = symbols.exportNames(owner.target.file);
    for (const name of names) {
      const target = symbols.exportOf(owner.target.file, name);
      if (!target || (target.kind === 'declared' && !valueDeclaration(target.declarations))) continue;
      const hop = target.hops[0];
      const site = hop && { file: hop.file, span: hop.binding ?? hop.request };
      slots.set(name, { value: getMember(evaluator, owner, name), when: ALWAYS, site });
    }
    evaluator.spend(slots.size);
    const reason = `${owner.target.file.path} re-exports what cannot be listed`;
    return { slots, rest: open ? unknown('dynamic', reason) : undefined };
  }
  return { slots, rest: owner.kind === 'primitive' || owner.kind === 'symbol' ? undefined : derived([owner]) };
}

/** Spreads one value into an object, as `{ ...source }` and `Object.assign` do. */
export function copyProperties(evaluator: Evaluator, target: ObjectValue, source: Value, within = ALWAYS): void {
  for (const alternative of alternativesOf(source)) {
    const when = and(within, alternative.when);
    if (and(when, evaluator.when) === NEVER) continue;
    const { slots, rest } = propertiesOf(evaluator, alternative.value);
    if (rest) {
      for (const key of target.slots.keys()) {
        if (!slots.has(key))
          writeSlot(target.slots, key, { value: pure(`.${key}`, [rest]), when: and(when, undecided()) });
      }
      target.rest = target.rest ? derived([target.rest, rest]) : rest;
    }
    for (const [key, slot] of slots) writeSlot(target.slots, key, { ...slot, when: and(when, slot.when) });
  }
}

/** What iterating over a value yields. */
export function itemsOf(evaluator: Evaluator, list: Value): Item[] {
  return alternativesOf(list).flatMap(({ value, when }): Item[] => {
    if (and(when, evaluator.when) === NEVER) return [];
    if (value.kind === 'array') {
      evaluator.spend(value.items.length);
      return when === ALWAYS ? value.items : value.items.map((entry) => ({ ...entry, when: and(when, entry.when) }));
    }
    const source = isNullish(value) ? evaluator.under(when, () => evaluator.misuse(value)) : value;
    const entry = isOpaque(source) ? derived([source]) : unknown('dynamic', 'it is not a plain list', [source]);
    return [{ value: entry, when, sites: [], many: true }];
  });
}
