import { groupBy } from '../../resolve/group-by.js';
import type { Injection, NestApp, Provider } from './model.js';

/** Everything that is built anew for each request, with the injection that makes it so unless it declares the scope. */
export function requestScoped(app: NestApp): ReadonlyMap<Provider, Injection | undefined> {
  return app.evaluator.memo(findRequestScoped, app);
}

function findRequestScoped(_: unknown, { modules, injections }: NestApp): Map<Provider, Injection | undefined> {
  const scoped = new Map<Provider, Injection | undefined>();
  for (const consumer of modules.flatMap(({ consumers }) => consumers)) {
    if (consumer.scope === 'request') scoped.set(consumer, undefined);
  }
  for (const injection of injections) {
    if (isRequest(injection) && !scoped.has(injection.consumer)) scoped.set(injection.consumer, injection);
  }
  const dependents = groupBy(injections, ({ supply }) => supply?.provider);
  for (const provider of scoped.keys()) {
    for (const injection of dependents.get(provider) ?? []) {
      if (!scoped.has(injection.consumer)) scoped.set(injection.consumer, injection);
    }
  }
  return scoped;
}

/** Whether Nest looks a dependency up only on first use, so that the app boots without it. */
export function isLookedUpLate(app: NestApp, { consumer, dependency }: Injection): boolean {
  if (app.evaluator.memo(findBuiltOnFirstUse, app).has(consumer)) return true;
  if (typeof dependency.place === 'number' || !app.behaviour.mayDeferScopedProviders) return false;
  // Properties come after the constructor, which waits for a request if one of its arguments does.
  const scoped = requestScoped(app);
  return app.injections.some(
    (other) =>
      other.consumer === consumer &&
      typeof other.dependency.place === 'number' &&
      (other.supply ? scoped.has(other.supply.provider) : isRequest(other)),
  );
}

function findBuiltOnFirstUse(_: unknown, app: NestApp): Set<Provider> {
  return builtOnFirstUse(app);
}

function isRequest({ dependency, supply }: Injection): boolean {
  return dependency.token.key === 'text:"REQUEST"' && !supply;
}

/** The providers whose dependencies Nest looks up only on first use, so that the app boots without them. */
export function builtOnFirstUse(app: NestApp): Set<Provider> {
  if (!app.behaviour.mayDeferScopedProviders) return new Set();
  const scoped = requestScoped(app);
  const dependents = groupBy(app.injections, ({ supply }) => supply?.provider);
  const deferred = app.modules
    .flatMap(({ consumers }) => consumers)
    .filter(({ role, scope }) => role === 'provider' && scope !== 'default');
  // A transient provider is built at boot for each singleton that injects it.
  const isBuiltForSingleton = (provider: Provider): boolean =>
    provider.scope === 'transient' &&
    (dependents.get(provider) ?? []).some(({ consumer }) => consumer.scope === 'default' && !scoped.has(consumer));
  return new Set(deferred.filter((provider) => !isBuiltForSingleton(provider)));
}
