import { invoke, loadModule } from '../calls.js';
import { ALWAYS, and, NEVER } from '../condition.js';
import type { Evaluator } from '../evaluator.js';
import { copyProperties, getMember, itemsOf, propertiesOf, propertyKey, setMember } from '../members.js';
import { applyUnary, concatenate, conditionOf, pure, truth } from '../operators.js';
import {
  array,
  boolean,
  derived,
  type Invocation,
  type Item,
  isOpaque,
  item,
  type Native,
  object,
  primitive,
  textOf,
  UNDEFINED,
  unknown,
  type Value,
} from '../value.js';
import { distinct, flatten } from './arrays.js';

function listProperties(evaluator: Evaluator, owner: Value, pick: (key: Value, value: Value) => Value): Value {
  return evaluator.each(owner, (single) => {
    const { slots, rest } = propertiesOf(evaluator, single);
    const items = [...slots]
      .filter(([key]) => !key.startsWith('@@'))
      .map(
        ([key, { value, when, site }]): Item => ({
          value: pick(primitive(key), value),
          when,
          sites: site ? [site] : [],
        }),
      );
    if (rest)
      items.push({
        value: pick({ ...derived([rest]), prefix: '' }, derived([rest])),
        when: ALWAYS,
        sites: [],
        many: true,
      });
    return array(items);
  });
}

export function keysOf(evaluator: Evaluator, owner: Value): Value {
  return listProperties(evaluator, owner, (key) => key);
}

const first: Native = ({ args }) => args[0] ?? UNDEFINED;

function listed({ evaluator, args: [list] }: Invocation): Item[] {
  return list ? itemsOf(evaluator, list) : [];
}

const assign: Native = ({ evaluator, args: [target = UNDEFINED, ...sources] }) => {
  if (target.kind === 'object') {
    for (const source of sources) copyProperties(evaluator, target, source, evaluator.when);
  } else {
    const merged = object({});
    for (const source of sources) copyProperties(evaluator, merged, source);
    for (const [key, slot] of merged.slots) setMember(evaluator, target, key, slot.value, slot.site);
  }
  return isOpaque(target) ? derived([target, ...sources]) : target;
};

const fromEntries: Native = (invocation) => {
  const { evaluator } = invocation;
  const result = object({});
  for (const { value: pair, when, many } of listed(invocation)) {
    const key = many ? undefined : propertyKey(getMember(evaluator, pair, '0'));
    if (key === undefined) result.rest = derived(invocation.args);
    else result.slots.set(key, { value: getMember(evaluator, pair, '1'), when });
  }
  return result;
};

const defineProperty: Native = ({ evaluator, args: [target = UNDEFINED, key = UNDEFINED, descriptor = UNDEFINED] }) => {
  const name = propertyKey(key);
  const plain = descriptor.kind === 'object' && descriptor.slots.get('value')?.value;
  if (name !== undefined) setMember(evaluator, target, name, plain || unknown('dynamic', `${name} is an accessor`));
  return target;
};

const newSymbol: Native = ({ evaluator, args: [description], site }) => ({
  kind: 'symbol',
  key: evaluator.uniqueKey(`${site.file.path}:Symbol(${textOf(description) ?? ''})`),
  description: textOf(description) ?? '',
  site,
});

const registeredSymbol: Native = ({ evaluator, args: [name = UNDEFINED], site }) =>
  evaluator.each(name, (single) => {
    const description = textOf(single);
    return description === undefined
      ? pure('Symbol.for', [single])
      : { kind: 'symbol', key: `Symbol.for(${description})`, description, site };
  });

function applied(method: string): Native {
  return ({ evaluator, args: [list = UNDEFINED, more = UNDEFINED], site }) =>
    invoke(evaluator, getMember(evaluator, list, method), itemsOf(evaluator, more), list, site);
}

const GLOBALS: Record<string, Native> = {
  require: ({ evaluator, args, site }) => loadModule(evaluator, args[0] ?? UNDEFINED, site),
  Symbol: newSymbol,
  'Symbol.for': registeredSymbol,
  Boolean: ({ evaluator, args }) => boolean(truth(evaluator, args[0] ?? UNDEFINED)),
  String: ({ evaluator, args }) => concatenate(evaluator, primitive(''), args[0] ?? primitive('')),
  Set: (invocation) => ({ ...array(distinct(invocation.evaluator, listed(invocation))), isSet: true }),
  Map: ({ args }) => unknown('dynamic', 'it is kept in a Map', args),
  Promise: ({ args }) => unknown('dynamic', 'it comes from a promise that is resolved by hand', args),
  'Promise.resolve': first,
  'Promise.all': first,
  'Object.freeze': first,
  'Object.seal': first,
  'Object.assign': assign,
  'Object.fromEntries': fromEntries,
  'Object.defineProperty': defineProperty,
  'Object.keys': ({ evaluator, args }) => keysOf(evaluator, args[0] ?? UNDEFINED),
  'Object.values': ({ evaluator, args }) => listProperties(evaluator, args[0] ?? UNDEFINED, (_, value) => value),
  'Object.entries': ({ evaluator, args }) =>
    listProperties(evaluator, args[0] ?? UNDEFINED, (key, value) => array([item(key), item(value)])),
  Number: ({ evaluator, args }) => applyUnary(evaluator, '+', args[0] ?? primitive(0)),
  'Array.prototype.push.apply': applied('push'),
  'Array.prototype.concat.apply': applied('concat'),
  'Array.of': ({ items }) => array(items),
  'Array.from': (invocation) => {
    const { evaluator, args, site } = invocation;
    const list = array([...listed(invocation)]);
    return args[1] ? invoke(evaluator, getMember(evaluator, list, 'map'), [item(args[1])], list, site) : list;
  },
  'Array.isArray': ({ evaluator, args }) =>
    boolean(
      conditionOf(args[0] ?? UNDEFINED, (value) => {
        if (value.kind === 'unknown') return truth(evaluator, pure('isArray', [value]));
        return value.kind === 'array' && !value.isSet ? ALWAYS : NEVER;
      }),
    ),
  'process.exit': ({ evaluator }) => {
    if (evaluator.when !== ALWAYS) evaluator.refusals.push(evaluator.when);
    return UNDEFINED;
  },
};

/** `pick` and `omit`, for names that are certain and are not paths. */
function selecting(keepsNamed: boolean): Native {
  return ({ evaluator, args: [source = UNDEFINED, ...others], items }) => {
    const keys = flatten(items.slice(1), 1);
    const names = keys.map(({ value, when, many }) => (when === ALWAYS && !many ? textOf(value) : undefined));
    const isPlain = names.every((name) => name !== undefined && !/[.[]/.test(name));
    if (!isPlain || source.kind !== 'object' || source.instanceOf) return derived([source, ...others]);
    const { slots, rest } = propertiesOf(evaluator, source);
    return { ...object({}), slots: new Map([...slots].filter(([key]) => names.includes(key) === keepsNamed)), rest };
  };
}

/** The helpers that module metadata is commonly built with. */
const LODASH: Record<string, Native> = {
  pick: selecting(true),
  omit: selecting(false),
  uniq: (invocation) => array(distinct(invocation.evaluator, listed(invocation))),
  flatten: (invocation) => array(flatten(listed(invocation), 1)),
  compact: (invocation) =>
    array(
      listed(invocation).map((entry) => ({
        ...entry,
        when: and(entry.when, truth(invocation.evaluator, entry.value)),
      })),
    ),
};

export const BUILT_INS: ReadonlyMap<string, Native> = new Map([
  ...Object.entries(GLOBALS).map(([name, run]): [string, Native] => [`global:${name}`, run]),
  ...['lodash', 'lodash-es'].flatMap((from) =>
    Object.entries(LODASH).map(([name, run]): [string, Native] => [`${from}:${name}`, run]),
  ),
]);
