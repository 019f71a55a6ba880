import { ALWAYS, and, anyOf, type Condition, NEVER, not, undecided } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { enforce } from './limits.js';
import {
  alternativesOf,
  boolean,
  derived,
  idOf,
  isNullish,
  isOpaque,
  isSame,
  type Primitive,
  primitive,
  type Single,
  UNDEFINED,
  type Value,
} from './value.js';

const MAX_KEY_LENGTH = 300;

/** A name for a value that is the same wherever it is read, such as `process.env.MODE`, so that tests of it agree. */
export function stableKey(value: Value): string | undefined {
  if (value.kind === 'primitive') return JSON.stringify(value.value) ?? 'undefined';
  if (value.kind === 'external') return idOf(value);
  return value.kind === 'unknown' ? value.key : undefined;
}

/** The unknown result of an operation that always gives the same result for the same operands. */
export function pure(operation: string, operands: readonly Value[]): Extract<Value, { kind: 'unknown' }> {
  const keys = operands.map(stableKey);
  const key = keys.includes(undefined) ? undefined : `${operation}(${keys.join()})`;
  return derived(operands, key && key.length < MAX_KEY_LENGTH ? key : undefined);
}

export function conditionOf(value: Value, test: (single: Single) => Condition): Condition {
  if (value.kind !== 'choice') return test(value);
  return anyOf(alternativesOf(value).map((alternative) => and(alternative.when, test(alternative.value))));
}

/** Whether something opaque is certainly an object: a package's export, or an instance. */
function isOpaqueObject(value: Single): boolean {
  if (value.kind === 'external-call') return value.constructs || /^[A-Z]\w*Module\.|^jsx$/.test(value.callee.name);
  return value.kind === 'external' && value.package !== 'global' && /^[A-Z][a-z]\w*$/.test(value.name);
}

export function truth(evaluator: Evaluator, value: Value): Condition {
  return conditionOf(value, (single) => {
    if (single.kind === 'primitive') return single.value ? ALWAYS : NEVER;
    if (!isOpaque(single) || isOpaqueObject(single) || (single.kind === 'unknown' && single.prefix)) return ALWAYS;
    return evaluator.test(stableKey(single) ?? single);
  });
}

export function nullishness(evaluator: Evaluator, value: Value): Condition {
  return conditionOf(value, (single) => {
    if (!isOpaque(single)) return isNullish(single) ? ALWAYS : NEVER;
    const key = stableKey(single);
    return and(not(truth(evaluator, single)), key ? evaluator.test(`nullish(${key})`) : undecided());
  });
}

export function equality(evaluator: Evaluator, left: Value, right: Value): Condition {
  return conditionOf(left, (a) =>
    conditionOf(right, (b) => {
      if (a.kind === 'primitive' && b.kind === 'primitive') return a.value === b.value ? ALWAYS : NEVER;
      if (isSame(a, b)) return ALWAYS;
      if (!isOpaque(a) && !isOpaque(b)) return NEVER;
      const [opaque, other] = isOpaque(a) ? [a, b] : [b, a];
      if (isNullish(other)) return nullishness(evaluator, opaque);
      if (opaque.kind === 'external' && !isOpaque(other) && other.kind !== 'primitive') return NEVER;
      return truth(evaluator, pure('===', [opaque, other]));
    }),
  );
}

export function concatenate(evaluator: Evaluator, left: Value, right: Value): Value {
  return evaluator.each(left, (a) =>
    evaluator.each(right, (b) => {
      if (a.kind !== 'primitive' || b.kind !== 'primitive') {
        const prefix = a.kind === 'primitive' ? String(a.value) : a.kind === 'unknown' ? a.prefix : '';
        return { ...pure('+', [a, b]), prefix: prefix ?? '' };
      }
      const value = `${a.value}${b.value}`;
      enforce('textLength', value.length);
      return {
        kind: 'primitive',
        value,
        site: b.site ?? a.site,
        namedAfter: a.namedAfter ?? b.namedAfter,
        early: undefined,
      };
    }),
  );
}

type Operand = Primitive['value'];

const ARITHMETIC: Record<string, (a: number, b: number) => Operand> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => a << b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

function isText(value: Single): boolean {
  return value.kind === 'primitive' ? typeof value.value === 'string' : value.kind === 'unknown' && 'prefix' in value;
}

export function applyBinary(evaluator: Evaluator, operator: string, left: Value, right: Value): Value {
  if (operator === '===') return boolean(equality(evaluator, left, right));
  if (operator === '!==') return boolean(not(equality(evaluator, left, right)));
  if (operator === '!=') return applyUnary(evaluator, '!', applyBinary(evaluator, '==', left, right));
  return evaluator.each(left, (a) => evaluator.each(right, (b) => applyToSingles(evaluator, operator, a, b)));
}

function applyToSingles(evaluator: Evaluator, operator: string, a: Single, b: Single): Value {
  if (operator === '==') {
    if (isNullish(a) || isNullish(b)) return boolean(nullishness(evaluator, isNullish(a) ? b : a));
    const coerces = a.kind === 'primitive' && b.kind === 'primitive' && typeof a.value !== typeof b.value;
    if (!coerces) return boolean(equality(evaluator, a, b));
  }
  if (operator === '+' && (isText(a) || isText(b))) return concatenate(evaluator, a, b);
  if (operator === 'in' && a.kind === 'primitive' && b.kind === 'object' && !b.rest && !b.instanceOf) {
    return boolean(b.slots.get(String(a.value))?.when ?? NEVER);
  }
  const arithmetic = ARITHMETIC[operator];
  if (arithmetic && a.kind === 'primitive' && b.kind === 'primitive') {
    if (typeof a.value === 'number' && typeof b.value === 'number') return primitive(arithmetic(a.value, b.value));
  }
  return { ...pure(operator, [a, b]), holds: [] };
}

export function applyUnary(evaluator: Evaluator, operator: string, operand: Value): Value {
  if (operator === '!') return boolean(not(truth(evaluator, operand)));
  if (operator === 'void') return UNDEFINED;
  return evaluator.each(operand, (value) => {
    if (operator === 'typeof') return typeOf(value);
    if (value.kind === 'primitive' && operator === '-') return primitive(-Number(value.value));
    if (value.kind === 'primitive' && operator === '+') return primitive(Number(value.value));
    return pure(operator, [value]);
  });
}

function typeOf(value: Single): Value {
  if (isText(value)) return primitive('string');
  if (isOpaque(value)) return pure('typeof', [value]);
  if (value.kind === 'primitive') return primitive(typeof value.value);
  if (value.kind === 'symbol') return primitive('symbol');
  const callable = value.kind === 'object' ? value.call : ['class', 'function', 'native'].includes(value.kind);
  return primitive(callable ? 'function' : 'object');
}
