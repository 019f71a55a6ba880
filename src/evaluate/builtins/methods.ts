import { invoke } from '../calls.js';
import { enforce } from '../limits.js';
import { itemsOf } from '../members.js';
import { pure } from '../operators.js';
import {
  array,
  derived,
  type FunctionValue,
  item,
  type NativeFunction,
  native,
  type Primitive,
  primitive,
  type Single,
  UNDEFINED,
  type Value,
} from '../value.js';

/** String methods that are safe to run for real: no pattern, and no result much longer than the operands. */
const TEXT_METHODS = new Set([
  ...['toLowerCase', 'toUpperCase', 'trim', 'trimStart', 'trimEnd', 'toString', 'concat', 'slice', 'substring'],
  ...['charAt', 'at', 'includes', 'startsWith', 'endsWith', 'indexOf', 'split', 'replace'],
]);

export function textMember(owner: Primitive, key: string): Value {
  const text = String(owner.value);
  if (typeof owner.value === 'string' && key === 'length') return primitive(text.length);
  if (typeof owner.value === 'string' && /^\d+$/.test(key)) return primitive(text[Number(key)]);
  if (!(key in Object(owner.value))) return UNDEFINED;
  return native(({ args }) => {
    const operands = args.flatMap((arg) => (arg.kind === 'primitive' ? [arg.value] : []));
    if (!TEXT_METHODS.has(key) || operands.length < args.length) return pure(key, [owner, ...args]);
    const result: Primitive['value'] | string[] = Reflect.apply(Reflect.get(String.prototype, key), text, operands);
    if (Array.isArray(result)) return array(result.map((part) => item(primitive(part))));
    enforce('textLength', String(result).length);
    return { ...primitive(result), site: owner.site };
  });
}

export function functionMethod(fn: FunctionValue | NativeFunction, key: string): Value {
  switch (key) {
    case 'name':
      return fn.kind === 'function' && fn.node.name ? primitive(fn.node.name) : derived([]);
    case 'call':
      return native(({ evaluator, args, items, site }) =>
        invoke(evaluator, fn, items.slice(1), args[0] ?? UNDEFINED, site),
      );
    case 'apply':
      return native(({ evaluator, args: [self = UNDEFINED, list], site }) =>
        invoke(evaluator, fn, list ? itemsOf(evaluator, list) : [], self, site),
      );
    case 'bind':
      return native(({ args: [self = UNDEFINED], items: bound }) =>
        native(({ evaluator, items, site }) => invoke(evaluator, fn, [...bound.slice(1), ...items], self, site)),
      );
    default:
      return key in Function.prototype || key === 'prototype' ? derived([fn]) : UNDEFINED;
  }
}

export function promiseMethod(resolved: Single, key: string): Value | undefined {
  if (key === 'catch' || key === 'finally') return native(() => resolved);
  if (key !== 'then') return undefined;
  return native(({ evaluator, args: [callback], site }) => {
    const { moment } = evaluator;
    evaluator.moment = undefined;
    const result = callback ? invoke(evaluator, callback, [item(resolved)], UNDEFINED, site) : resolved;
    evaluator.moment = moment;
    return result;
  });
}
