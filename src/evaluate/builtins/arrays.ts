import { invoke } from '../calls.js';
import { ALWAYS, and, anyOf, type Condition, implies, NEVER, not, undecided } from '../condition.js';
import type { Evaluator } from '../evaluator.js';
import { enforce } from '../limits.js';
import { itemsOf } from '../members.js';
import { concatenate, equality, truth } from '../operators.js';
import {
  type ArrayValue,
  alternativesOf,
  array,
  boolean,
  choice,
  derived,
  either,
  type Invocation,
  type Item,
  isSame,
  item,
  native,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from '../value.js';

type Method = (list: ArrayValue, invocation: Invocation) => Value;

/** Whether every entry is certainly there, so that positions mean something. */
function isDefinite(evaluator: Evaluator, items: readonly Item[]): boolean {
  return items.every((entry) => !entry.many && implies(evaluator.when, entry.when));
}

function presence(entry: Item): Condition {
  return entry.many ? and(entry.when, undecided()) : entry.when;
}

/** Calls the callback for each entry, under the condition that the entry is there. */
function visit(list: ArrayValue, { evaluator, args, site }: Invocation): { entry: Item; result: Value }[] {
  const definite = isDefinite(evaluator, list.items);
  return list.items
    .filter((entry) => and(evaluator.when, entry.when) !== NEVER)
    .map((entry, index) => {
      const callbackArgs = [item(entry.value), item(definite ? primitive(index) : derived([])), item(list)];
      const run = (): Value => invoke(evaluator, args[0] ?? UNDEFINED, callbackArgs, UNDEFINED, site);
      return { entry, result: evaluator.under(presence(entry), run) };
    });
}

function matches(list: ArrayValue, invocation: Invocation): Item[] {
  return visit(list, invocation).map(({ entry, result }) => ({
    ...entry,
    when: entry.many ? entry.when : and(entry.when, truth(invocation.evaluator, result)),
  }));
}

export function flatten(items: readonly Item[], depth: number): Item[] {
  if (depth <= 0) return [...items];
  const flat = items.flatMap((outer) =>
    alternativesOf(outer.value).flatMap(({ value, when }): Item[] => {
      const both = and(outer.when, when);
      if (value.kind !== 'array')
        return [{ ...outer, value, when: both, ...(value.kind === 'unknown' && { many: true }) }];
      return flatten(value.items, depth - 1).map((inner) => ({
        ...inner,
        when: and(both, inner.when),
        sites: [...inner.sites, ...outer.sites],
        ...(outer.many && { many: true }),
      }));
    }),
  );
  enforce('listLength', flat.length);
  return flat;
}

export function distinct(evaluator: Evaluator, items: readonly Item[]): Item[] {
  evaluator.spend((items.length * items.length) >> 6);
  return items.filter(
    (entry, index) =>
      !items.some(
        (other, before) => before < index && isSame(other.value, entry.value) && implies(entry.when, other.when),
      ),
  );
}

function added({ evaluator, items, site }: Invocation): Item[] {
  return items.map((entry) => ({ ...entry, when: and(entry.when, evaluator.when), sites: [...entry.sites, site] }));
}

const map: Method = (list, invocation) =>
  array(visit(list, invocation).map(({ entry, result }) => ({ ...entry, value: result })));

const push: Method = (list, invocation) => {
  const items = [...list.items, ...added(invocation)];
  invocation.evaluator.spend(items.length >> 4);
  list.items = array(list.isSet ? distinct(invocation.evaluator, items) : items).items;
  return list.isSet ? list : derived([]);
};

const includes: Method = (list, { evaluator, args }) =>
  boolean(
    anyOf(list.items.map((entry) => and(presence(entry), equality(evaluator, entry.value, args[0] ?? UNDEFINED)))),
  );

/** After a removal that is not followed exactly, each entry may or may not be left. */
const remove: Method = (list, { items }) => {
  const result = derived(list.items.map(({ value }) => value));
  list.items = [...list.items, ...items.slice(2)].map((entry) => ({ ...entry, when: and(entry.when, undecided()) }));
  return result;
};

const copy: Method = (list) => array([...list.items]);

const METHODS = new Map<string, Method>(
  Object.entries<Method>({
    map,
    push,
    add: push,
    includes,
    has: includes,
    pop: remove,
    shift: remove,
    delete: remove,
    values: copy,
    toSorted: copy,
    sort: (list) => list,
    splice: (list, invocation) => {
      const count = invocation.args[1];
      const onlyInserts = count?.kind === 'primitive' && count.value === 0;
      return (onlyInserts ? push : remove)(
        list,
        onlyInserts ? { ...invocation, items: invocation.items.slice(2) } : invocation,
      );
    },
    reverse: (list) => Object.assign(list, { items: list.items.toReversed() }),
    unshift: (list, invocation) => {
      list.items = array([...added(invocation), ...list.items]).items;
      return derived([]);
    },
    forEach: (list, invocation) => {
      visit(list, invocation);
      return UNDEFINED;
    },
    concat: (list, { items }) => array([...list.items, ...flatten(items, 1)]),
    flat: (list, { args: [depth] }) =>
      array(flatten(list.items, depth?.kind === 'primitive' ? Math.min(Number(depth.value), 20) : 1)),
    flatMap: (list, invocation) => array(flatten(itemsOf(invocation.evaluator, map(list, invocation)), 1)),
    filter: (list, invocation) => array(matches(list, invocation).filter((entry) => entry.when !== NEVER)),
    some: (list, invocation) => boolean(anyOf(matches(list, invocation).map(presence))),
    every: (list, invocation) => {
      const { evaluator } = invocation;
      const failures = visit(list, invocation).map(({ entry, result }) =>
        and(presence(entry), not(truth(evaluator, result))),
      );
      return boolean(not(anyOf(failures)));
    },
    find: (list, invocation) =>
      matches(list, invocation).reduceRight<Value>(
        (rest, entry) => either(presence(entry), entry.value, rest),
        UNDEFINED,
      ),
    reduce: (list, { evaluator, args: [callback = UNDEFINED, initial], site }) => {
      const start = initial ?? entryAt(evaluator, list, 0);
      return list.items.slice(initial ? 0 : 1).reduce<Value>((total, entry) => {
        const when = presence(entry);
        const args = [item(total), item(entry.value), item(derived([]))];
        const next = evaluator.under(when, () => invoke(evaluator, callback, args, UNDEFINED, site));
        return when === ALWAYS ? next : either(when, next, total);
      }, start);
    },
    slice: (list, { evaluator, args }) => {
      const bounds = args.map((bound) => (bound.kind === 'primitive' ? Number(bound.value) : Number.NaN));
      const exact = !args.length || (isDefinite(evaluator, list.items) && !bounds.some(Number.isNaN));
      return exact ? array(list.items.slice(...bounds)) : derived([list]);
    },
    join: (list, { evaluator, args: [separator = primitive(',')] }) => {
      if (!isDefinite(evaluator, list.items)) return { ...derived([list]), prefix: '' };
      return list.items.reduce<Value>(
        (text, { value }, index) =>
          concatenate(evaluator, index ? concatenate(evaluator, text, separator) : text, value),
        primitive(''),
      );
    },
  }),
);

function lengthOf(evaluator: Evaluator, { items }: ArrayValue): Value {
  if (isDefinite(evaluator, items)) return primitive(items.length);
  // Code mostly asks whether a list is empty, and that much is known.
  const empty = not(anyOf(items.map(presence)));
  const count = derived([]);
  return choice([
    { value: primitive(0), when: empty },
    { value: either(truth(evaluator, count), count, primitive(1)), when: not(empty) },
  ]);
}

/** From the first entry that may or may not be there, positions are unknown. */
function entryAt(evaluator: Evaluator, list: ArrayValue, index: number): Value {
  const { items } = list;
  evaluator.spend(items.length >> 2);
  if (index >= items.length) return items.some((entry) => entry.many) ? derived([list]) : UNDEFINED;
  const doubtful = items.findIndex((entry) => entry.many || !implies(evaluator.when, entry.when));
  if (doubtful < 0 || index < doubtful) return items[index]?.value ?? UNDEFINED;
  return derived(items.slice(doubtful).map(({ value }) => value));
}

export function arrayMember(evaluator: Evaluator, list: ArrayValue, key: string): Value {
  if (key === 'length' || key === 'size') return lengthOf(evaluator, list);
  if (/^\d+$/.test(key)) return entryAt(evaluator, list, Number(key));
  const method = METHODS.get(key);
  if (method) return native((invocation) => method(list, invocation));
  return key in Array.prototype ? unknown('dynamic', `the list's ${key} method is not followed`, [list]) : UNDEFINED;
}
