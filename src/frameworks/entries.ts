import { ALWAYS, and, type Condition, NEVER } from '../evaluate/condition.js';
import type { Evaluator } from '../evaluate/evaluator.js';
import { itemsOf } from '../evaluate/members.js';
import { alternativesOf, array, type Item, idOf, type Single, UNDEFINED, type Value } from '../evaluate/value.js';
import type { Site } from '../facts/source-file.js';

const FORWARD_REFS = new Set(['@nestjs/common:forwardRef', '@angular/core:forwardRef']);

/** One possible entry of a metadata list, with any `forwardRef` around it opened. */
export interface Entry {
  value: Single;
  when: Condition;
  sites: readonly Site[];
  many: boolean;
  forwardRef: boolean;
}

/** The entries of a list that may be absent, conditional or unknown. `sites` say where the list itself is given. */
export function entriesOf(evaluator: Evaluator, list: Value, sites: readonly Site[] = [], within = ALWAYS): Entry[] {
  return alternativesOf(list).flatMap(({ value, when }) => {
    if (value.kind === 'primitive') return [];
    const listed = evaluator.guarded(undefined, () => array(itemsOf(evaluator, value)));
    const items: Item[] =
      listed.kind === 'array' ? listed.items : [{ value: listed, when: ALWAYS, sites: [], many: true }];
    return items.flatMap((entry) =>
      possibilities(
        evaluator,
        entry.value,
        entry.sites.length ? entry.sites : sites,
        and(and(within, when), entry.when),
      ).map((possible) => ({ ...possible, many: entry.many ?? false })),
    );
  });
}

export function possibilities(evaluator: Evaluator, value: Value, sites: readonly Site[], within = ALWAYS): Entry[] {
  return alternativesOf(value).flatMap((alternative): Entry[] => {
    const when = and(within, alternative.when);
    const single = alternative.value;
    if (when === NEVER) return [];
    if (single.kind !== 'external-call' || !FORWARD_REFS.has(idOf(single.callee))) {
      return [{ value: single, when, sites, many: false, forwardRef: false }];
    }
    return alternativesOf(evaluator.memo(openForwardRef, single))
      .map((inner) => ({ value: inner.value, when: and(when, inner.when), sites, many: false, forwardRef: true }))
      .filter((entry) => entry.when !== NEVER);
  });
}

function openForwardRef(evaluator: Evaluator, { args, site }: Extract<Single, { kind: 'external-call' }>): Value {
  return evaluator.call(args[0] ?? UNDEFINED, [], site);
}
