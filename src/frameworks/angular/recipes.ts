import { decoratorsOf } from '../../evaluate/decorators.js';
import { type ClassValue, idOf, isNullish, type Single, textOf, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { entriesOf, possibilities } from '../entries.js';
import { labelOf, type Token } from '../tokens.js';
import { classConsumer, consumerOf, FLAG_DECORATORS, metadataOf, newClassConsumer } from './classes.js';
import type { AngularEvaluator } from './evaluation.js';
import type { Consumer, Dependency, Flags, Provider } from './model.js';
import { angularToken, isInjectionToken } from './tokens.js';

/** A provider that a token brings with it, and the injectors that accept it. */
export interface OwnProvider {
  provider: Provider;
  scope: 'root' | 'platform' | 'any' | ClassValue;
}

function only(evaluator: AngularEvaluator, value: Value): Single | undefined {
  const [first, second] = possibilities(evaluator, value, []);
  return second ? undefined : first?.value;
}

export function functionConsumer(
  evaluator: AngularEvaluator,
  fn: Value,
  name: string,
  site: Site,
  given: number,
  listed: Dependency[] = [],
): Consumer {
  return consumerOf(name, site, () => [...listed, ...evaluator.injectedByFunction(fn, given, site)]);
}

export function aliasConsumer(evaluator: AngularEvaluator, target: Value, name: string, site: Site): Consumer {
  return consumerOf(name, site, () => evaluator.dependenciesOn(target, site, {}));
}

/** An entry of `deps` is a token, or a list of modifiers and a token. */
function listedDependencies(evaluator: AngularEvaluator, deps: Value, site: Site): Dependency[] {
  return entriesOf(evaluator, deps, [site]).flatMap(({ value, sites, when }) => {
    const flags: Flags = {};
    let token: Value = value;
    for (const { value: part } of value.kind === 'array' ? evaluator.flatten(value, []) : []) {
      const id = part.kind === 'external' ? idOf(part) : part.kind === 'external-call' ? idOf(part.callee) : '';
      const flag = FLAG_DECORATORS.get(id);
      if (flag) flags[flag] = true;
      else token = id === '@angular/core:Inject' && part.kind === 'external-call' ? (part.args[0] ?? part) : part;
    }
    return evaluator.dependenciesOn(token, sites[0] ?? site, flags, when);
  });
}

/** What builds a token, given `useClass`, `useFactory`, `useExisting` or none of them. */
export function recipeOf(evaluator: AngularEvaluator, recipe: Value, token: Token, site: Site): Consumer | undefined {
  if (recipe.kind === 'object' ? recipe.slots.has('useValue') || recipe.rest : !isNullish(recipe)) return undefined;
  const read = (key: string): Value | undefined => {
    const value = evaluator.property(recipe, key);
    return isNullish(value) ? undefined : value;
  };
  const [existing, factory, deps] = [read('useExisting'), read('useFactory'), read('deps')];
  if (existing) return aliasConsumer(evaluator, existing, `the alias ${labelOf(token)}`, site);
  const listed = deps && listedDependencies(evaluator, deps, site);
  if (factory) {
    return functionConsumer(evaluator, factory, `the factory of ${labelOf(token)}`, site, listed?.length ?? 0, listed);
  }
  const type = only(evaluator, read('useClass') ?? token.value);
  if (type?.kind !== 'class') return undefined;
  return listed ? newClassConsumer(evaluator, type, listed) : classConsumer(evaluator, type);
}

/** `unknown` when the token may provide itself in a way that cannot be read. */
export function ownProviderOf(evaluator: AngularEvaluator, { value }: Token): OwnProvider | 'unknown' | undefined {
  return evaluator.once(readOwnProvider, value);
}

function readOwnProvider(evaluator: AngularEvaluator, value: Single): OwnProvider | 'unknown' | undefined {
  const token = angularToken(value);
  const provide = (options: Value, site: Site, consumer?: Consumer, fallback?: 'root'): ReturnType<typeof scoped> =>
    scoped(only(evaluator, evaluator.property(options, 'providedIn')), { token, consumer, sites: [site] }, fallback);
  const fromFactory = (factory: Value, site: Site): Consumer =>
    functionConsumer(evaluator, factory, `the factory of ${token.name}`, site, 0);

  if (isInjectionToken(value)) {
    const [, options = UNDEFINED] = value.args;
    if (isNullish(options)) return undefined;
    return provide(options, value.site, fromFactory(evaluator.property(options, 'factory'), value.site), 'root');
  }
  if (value.kind !== 'class') return undefined;
  const metadata = metadataOf(evaluator, value, ['Injectable', 'Service']);
  if (!metadata) {
    const mayBeWrapped = decoratorsOf(evaluator, value).some(({ id }) => !id.startsWith('@angular/'));
    const isCompiled = value.node.members.some((member) => 'key' in member && member.key === 'ɵprov');
    return (mayBeWrapped && !metadataOf(evaluator, value)) || isCompiled ? 'unknown' : undefined;
  }
  const { kind, options, site } = metadata;
  if (kind === 'Injectable') return provide(options, site, recipeOf(evaluator, options, token, site));
  const automatic = evaluator.property(options, 'autoProvided');
  if (automatic.kind !== 'primitive') return 'unknown';
  if (automatic.value === false) return undefined;
  const factory = evaluator.property(options, 'factory');
  const consumer = isNullish(factory) ? classConsumer(evaluator, value) : fromFactory(factory, site);
  return { provider: { token, consumer, sites: [site] }, scope: 'root' };
}

function scoped(where: Single | undefined, provider: Provider, fallback?: 'root'): OwnProvider | 'unknown' | undefined {
  if (where?.kind === 'class') return { provider, scope: where };
  if (where && isNullish(where)) return fallback && { provider, scope: fallback };
  const scope = textOf(where);
  return scope === 'root' || scope === 'platform' || scope === 'any' ? { provider, scope } : 'unknown';
}
