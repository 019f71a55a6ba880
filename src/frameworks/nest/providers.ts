import { ALWAYS, and, type Condition, NEVER, not } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { truth } from '../../evaluate/operators.js';
import {
  alternativesOf,
  derived,
  isNullish,
  type ObjectValue,
  type Single,
  textOf,
  type Value,
} from '../../evaluate/value.js';
import { type Entry, entriesOf, possibilities } from '../entries.js';
import { labelOf, tokenOf } from '../tokens.js';
import { dependenciesOf, scopeFrom, scopeOf } from './dependencies.js';
import type { Dependency, NestModule, Provider, Role } from './model.js';

type Recipe = Pick<Provider, 'recipe' | 'class' | 'scope' | 'dependencies' | 'when'> & { name?: string };

const GLOBAL_ENHANCERS = new Set(['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER']);

export function isGlobalEnhancer(token: Value): boolean {
  return GLOBAL_ENHANCERS.has(textOf(token) ?? '');
}

function classRecipe(evaluator: Evaluator, built: Single, when: Condition): Recipe {
  const own = built.kind === 'class' ? built : undefined;
  const scope = own ? scopeOf(evaluator, own) : 'default';
  return { recipe: 'class', class: own, name: own?.name, scope, when, dependencies: dependenciesOf(evaluator, built) };
}

/** A class that is its own token. */
export function classProvider(evaluator: Evaluator, host: NestModule, entry: Entry, role: Role): Provider {
  const token = tokenOf(entry.value);
  return {
    ...classRecipe(evaluator, entry.value, entry.when),
    name: token.name,
    token,
    role,
    host,
    sites: entry.sites,
  };
}

/** One provider for each token and recipe that a `{ provide }` object can have. */
export function customProviders(
  evaluator: Evaluator,
  host: NestModule,
  entry: Entry,
  definition: ObjectValue,
): Provider[] {
  const scope = scopeFrom(evaluator.member(definition, 'scope'));
  return alternativesOf(evaluator.member(definition, 'provide')).flatMap(({ value, when }) => {
    const token = tokenOf(value);
    const role = isGlobalEnhancer(value) ? 'global-enhancer' : 'provider';
    return recipesOf(evaluator, definition, entry, and(entry.when, when)).map(
      (recipe): Provider => ({
        ...recipe,
        name: recipe.name ?? labelOf(token),
        scope: scope ?? recipe.scope,
        token,
        role,
        host,
        definition,
        sites: entry.sites,
      }),
    );
  });
}

/** Nest takes the first of `useClass`, `useValue`, `useFactory` and `useExisting` that is defined. */
function recipesOf(evaluator: Evaluator, definition: ObjectValue, entry: Entry, within: Condition): Recipe[] {
  const recipes: Recipe[] = [];
  let open = within;
  const take = (key: string, make: (value: Single, when: Condition) => Recipe): void => {
    if (!definition.slots.has(key)) return;
    for (const alternative of alternativesOf(evaluator.member(definition, key))) {
      const when = and(open, alternative.when);
      if (when === NEVER || (isNullish(alternative.value) && key !== 'useValue')) continue;
      recipes.push(make(alternative.value, when));
      open = and(open, not(when));
    }
  };
  const plain = (when: Condition): Recipe => ({ recipe: 'value', scope: 'default', dependencies: [], when });

  take('useClass', (value, when) => classRecipe(evaluator, value, when));
  take('useValue', (_, when) => plain(when));
  take('useFactory', (_, when) => ({
    ...plain(when),
    recipe: 'factory',
    dependencies: injectList(evaluator, definition, entry),
  }));
  take('useExisting', (value, when) => {
    const site = definition.slots.get('useExisting')?.site ?? entry.sites[0];
    const dependencies = possibilities(evaluator, value, site ? [site] : []).map((target) =>
      dependencyOn(target, 0, false),
    );
    return { ...plain(when), recipe: 'alias', dependencies };
  });
  // With no recipe Nest registers nothing, unless the recipe is among the properties that could not be read.
  if (open !== NEVER && definition.rest) recipes.push(plain(open));
  return recipes;
}

function dependencyOn({ value, when, sites, forwardRef, many }: Entry, place: number, optional: boolean): Dependency {
  return { token: tokenOf(many ? derived([value]) : value), when, place, site: sites[0], optional, forwardRef };
}

function injectList(evaluator: Evaluator, definition: ObjectValue, entry: Entry): Dependency[] {
  return entriesOf(evaluator, evaluator.member(definition, 'inject'), entry.sites).flatMap((listed, place) => {
    const { value, sites, when } = listed;
    if (value.kind !== 'object' || !value.slots.has('token')) return dependencyOn(listed, place, false);
    const optional = truth(evaluator, evaluator.member(value, 'optional')) !== NEVER;
    return possibilities(evaluator, evaluator.member(value, 'token'), sites, when).map((token) =>
      dependencyOn(token, place, optional),
    );
  });
}

/** Adds a provider to its module. A later entry for a token replaces the earlier ones. */
export function register(provider: Provider): void {
  const { host, token } = provider;
  if (provider.role !== 'global-enhancer') {
    const earlier = host.providers.get(token.key) ?? [];
    // Nest keeps the first entry when the later one is a plain class that is not a singleton.
    const yields = !provider.definition && (provider.scope === 'request' || provider.scope === 'transient');
    for (const other of earlier) {
      if (yields) provider.when = and(provider.when, not(other.when));
      else other.when = and(other.when, not(provider.when));
    }
    host.providers.set(
      token.key,
      [...earlier, provider].filter(({ when }) => when !== NEVER),
    );
  }
  host.consumers.push(provider);
}

export function plainEntry(value: Single, sites: Entry['sites']): Entry {
  return { value, when: ALWAYS, sites, many: false, forwardRef: false };
}
