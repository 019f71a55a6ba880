import { invoke } from '../../evaluate/calls.js';
import { initialise } from '../../evaluate/classes.js';
import { ALWAYS } from '../../evaluate/condition.js';
import { Evaluator, type Library } from '../../evaluate/evaluator.js';
import { EVALUATION_LIMITS } from '../../evaluate/limits.js';
import {
  alternativesOf,
  type ClassValue,
  derived,
  type Invocation,
  type Item,
  isNullish,
  item,
  type ObjectValue,
  UNDEFINED,
  unknown,
  type Value,
} from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { walk } from '../../facts/walk.js';
import type { Moment } from '../../resolve/load-order.js';
import type { Program } from '../../resolve/program.js';
import { type Entry, entriesOf, possibilities } from '../entries.js';
import { reasonOf } from '../tokens.js';
import type { Dependency, Flags, Gap } from './model.js';
import { angularToken } from './tokens.js';

export const MAX_ENTRIES = EVALUATION_LIMITS.listLength;
export const TOO_MANY_ENTRIES = 'its lists are too long or too deeply nested';

const FLAGS = ['optional', 'self', 'skipSelf', 'host'] as const;

/** Evaluates Angular code, and notes what it injects. All the apps of a program share one. */
export class AngularEvaluator extends Evaluator {
  readonly gaps: Gap[] = [];
  /** The evaluator leaves its moment at an `await` or a `then`, just where Angular leaves the injection context. */
  private context: { moment: Moment; injected: Dependency[] } | undefined;

  constructor(program: Program, library: Library) {
    super(program, {
      ...library,
      behaviour: (id) => (id === '@angular/core:inject' ? (call) => this.inject(call) : library.behaviour?.(id)),
    });
  }

  /** `memo`, for computations that need this kind of evaluator. */
  once<K extends object, T>(compute: (evaluator: AngularEvaluator, key: K) => T, key: K): T {
    return this.memo(compute as (evaluator: Evaluator, key: K) => T, key);
  }

  /** What field initialisers and constructors inject, inherited ones and the helpers that they call included. */
  injectedByClass(type: ClassValue, site: Site): Dependency[] {
    const instance: ObjectValue = { kind: 'object', slots: new Map(), instanceOf: type, rest: derived([]) };
    return this.inContext(site, () => initialise(this, instance, type, [anyArguments()], site, 'own'));
  }

  /** `given` is how many arguments Angular passes. Later parameters take their defaults, which may inject. */
  injectedByFunction(fn: Value, given: number, site: Site): Dependency[] {
    const items = Array.from({ length: given }, () => item(derived([])));
    return this.inContext(site, () => invoke(this, fn, items, UNDEFINED, site));
  }

  /** The entries of a list, however deeply it is nested. A lone value counts as a list of one. */
  flatten(list: Value, sites: readonly Site[], within = ALWAYS): Entry[] {
    const entries: Entry[] = [];
    const pending = possibilities(this, list, sites, within).reverse();
    for (let entry = pending.pop(), steps = 0; entry; entry = pending.pop(), steps++) {
      if (steps > MAX_ENTRIES || entry.sites.length > EVALUATION_LIMITS.nesting) {
        return possibilities(this, unknown('unreadable', TOO_MANY_ENTRIES), sites.length ? sites : entry.sites);
      }
      if (entry.value.kind === 'array') {
        for (const inner of entriesOf(this, entry.value, [], entry.when).reverse()) {
          pending.push({ ...inner, sites: [...inner.sites, ...entry.sites] });
        }
      } else if (!isNullish(entry.value)) entries.push(entry);
    }
    return entries;
  }

  /** The entries of the list in an object's property. */
  listIn(owner: Value, key: string, sites: readonly Site[] = []): Entry[] {
    const own = owner.kind === 'object' ? owner.slots.get(key)?.site : undefined;
    return this.flatten(this.property(owner, key), own ? [own, ...sites] : sites);
  }

  /** Undefined where the owner is. */
  property(owner: Value, key: string): Value {
    return this.guarded(undefined, () =>
      this.each(owner, (single) => (single.kind === 'primitive' ? UNDEFINED : this.member(single, key))),
    );
  }

  /** One dependency for each token that a value may be. */
  dependenciesOn(token: Value, site: Site, flags: Flags, when = ALWAYS): Dependency[] {
    return possibilities(this, token, [], when).map((entry) => ({
      ...flags,
      token: angularToken(entry.value),
      site,
      conditional: entry.when !== ALWAYS,
    }));
  }

  private inContext(site: Site, run: () => unknown): Dependency[] {
    const context = { moment: { file: site.file, pos: site.span.pos }, injected: [] };
    this.context = context;
    const outcome = this.guarded(context.moment, () => {
      run();
      return UNDEFINED;
    });
    this.context = undefined;
    if (outcome.kind === 'unknown') this.gaps.push({ site, what: 'read what this injects', reason: reasonOf(outcome) });
    return context.injected;
  }

  private inject({ args: [token = UNDEFINED, options = UNDEFINED], site }: Invocation): Value {
    const { context, when } = this;
    if (context && context.moment === this.moment && (when === ALWAYS || !this.mayBeCaught())) {
      context.injected.push(...this.dependenciesOn(token, site, this.flagsOf(options), when));
    }
    return derived([]);
  }

  /** Options that cannot be read may say `optional`, and may send the search past the consumer. */
  private flagsOf(options: Value): Flags {
    const flags: Flags = {};
    for (const flag of FLAGS) {
      const [first, second] = alternativesOf(this.property(options, flag));
      const isRead = first?.value.kind === 'primitive' && !second && (options.kind === 'object' || isNullish(options));
      if (!isRead) return { optional: true, skipSelf: true };
      flags[flag] = first.value.kind === 'primitive' && Boolean(first.value.value);
    }
    return flags;
  }

  private mayBeCaught(): boolean {
    let catches = false;
    for (const { file, node: running } of this.activeCalls) {
      walk(file, running, (node) => {
        catches ||= node.kind === 'try' && node.handler !== undefined;
      });
    }
    return catches;
  }
}

function anyArguments(): Item {
  return { ...item(derived([])), many: true };
}
