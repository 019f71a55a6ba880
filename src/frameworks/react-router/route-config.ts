import { ALWAYS } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { copyProperties, getMember, itemsOf } from '../../evaluate/members.js';
import {
  array,
  type Invocation,
  isNullish,
  type Native,
  type ObjectValue,
  object,
  primitive,
  textOf,
  UNDEFINED,
  unknown,
  type Value,
} from '../../evaluate/value.js';

/** An entry from a helper's arguments: the named ones, then options and children, either of which may be left out. */
function entry({ evaluator, args, items, site }: Invocation, names: readonly string[]): ObjectValue {
  const result = { ...object({}), site };
  for (const [index, value] of args.entries()) {
    const key = names[index] ?? (value.kind === 'object' || isNullish(value) ? undefined : 'children');
    if (key) result.slots.set(key, { value, when: ALWAYS, site: items[index]?.sites[0] });
    else copyProperties(evaluator, result, value);
  }
  return result;
}

function prefixed(evaluator: Evaluator, prefix: Value, routes: Value, at: Invocation['site'] | undefined): Value {
  const one = (route: Value): Value => {
    if (route.kind !== 'object') return route;
    const copy = { ...route, slots: new Map(route.slots) };
    const path = getMember(evaluator, route, 'path');
    if (route.slots.has('index') || !isNullish(path)) {
      const parts = [prefix, path].filter((part) => !isNullish(part)).map(textOf);
      const value = parts.includes(undefined)
        ? unknown('dynamic', 'its prefix is computed')
        : primitive(parts.join('/').replace(/\/\/+/g, '/'));
      copy.slots.set('path', { value, when: ALWAYS, site: textOf(prefix)?.includes(':') ? at : route.site });
    } else if (route.slots.has('children')) {
      const value = prefixed(evaluator, prefix, getMember(evaluator, route, 'children'), at);
      copy.slots.set('children', { value, when: ALWAYS });
    }
    return copy;
  };
  return array(itemsOf(evaluator, routes).map((each) => ({ ...each, value: evaluator.each(each.value, one) })));
}

/** What `@react-router/dev/routes` exports for writing `routes.ts`. */
export const ROUTE_CONFIG_HELPERS: Record<string, Native> = {
  route: (invocation) => entry(invocation, ['path', 'file']),
  layout: (invocation) => entry(invocation, ['file']),
  index: (invocation) => {
    const result = entry(invocation, ['file']);
    result.slots.set('index', { value: primitive(true), when: ALWAYS });
    return result;
  },
  prefix: ({ evaluator, args: [prefix = UNDEFINED, routes = UNDEFINED], items }) =>
    prefixed(evaluator, prefix, routes, items[0]?.sites[0]),
};
