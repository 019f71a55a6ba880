import type { Expression, Pattern, PatternElement } from '../facts/syntax.js';
import { positional } from './calls.js';
import { and, NEVER } from './condition.js';
import type { Evaluator } from './evaluator.js';
import { evaluate, evaluateKey, siteOf } from './expressions.js';
import { copyProperties, itemsOf, propertyKey, readKeyed } from './members.js';
import { equality } from './operators.js';
import type { Scope } from './scope.js';
import { array, derived, either, object, UNDEFINED, type Value } from './value.js';

export function withDefault(evaluator: Evaluator, value: Value, fallback: Expression | undefined, scope: Scope): Value {
  if (!fallback) return value;
  const absent = equality(evaluator, value, UNDEFINED);
  if (and(absent, evaluator.when) === NEVER) return value;
  return either(
    absent,
    evaluator.under(absent, () => evaluate(evaluator, fallback, scope)),
    value,
  );
}

/** Declares the names of a pattern. */
export function bind(evaluator: Evaluator, pattern: Pattern, value: Value, scope: Scope): void {
  const bindElement = (element: PatternElement, part: Value): void =>
    bind(evaluator, element.target, withDefault(evaluator, part, element.initializer, scope), scope);

  if (pattern.kind === 'identifier') scope.declare(pattern.name, value, evaluator.when);
  else if (pattern.kind === 'array-pattern') {
    const items = itemsOf(evaluator, value);
    const parts = positional(evaluator, items);
    const beyond = items.some((entry) => entry.many) ? derived(parts) : UNDEFINED;
    for (const [index, element] of pattern.elements.entries()) {
      if (!element) continue;
      const rest = beyond === UNDEFINED ? array(items.slice(index)) : beyond;
      bindElement(element, element.rest ? rest : (parts[index] ?? beyond));
    }
  } else {
    const taken: (string | undefined)[] = [];
    for (const element of pattern.elements) {
      if (element.key === undefined) {
        const rest = object({});
        copyProperties(evaluator, rest, value);
        for (const key of taken) if (key !== undefined) rest.slots.delete(key);
        bindElement(element, rest);
      } else {
        const key = evaluateKey(evaluator, element.key, scope);
        taken.push(propertyKey(key));
        const part = evaluator.each(value, (owner) => readKeyed(evaluator, owner, key, siteOf(scope, element)));
        bindElement(element, part);
      }
    }
  }
}
