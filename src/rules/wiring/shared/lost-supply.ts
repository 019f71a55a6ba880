import { NEVER } from '../../../evaluate/condition.js';
import type { Site } from '../../../facts/source-file.js';
import type { Injection, ModuleImport, NestApp, NestModule, Supply } from '../../../frameworks/nest/model.js';
import { loadRoute } from '../../../frameworks/nest/module-graph.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Token } from '../../../frameworks/tokens.js';
import type { Change } from '../../rule.js';

/** The first link that the change broke in the chain that used to supply a dependency. */
export interface LostLink {
  kind: 'import' | 'reexport' | 'global' | 'provider' | 'export';
  /** A phrase that follows "but". */
  because: string;
  /** Where the base had it. */
  sites: readonly Site[];
  /** The base's module that had it. */
  module: NestModule;
}

/** The key that a token of the base has on the head, where its file may have been renamed. */
function headKey({ key, value }: Token, change: Change): string {
  const path = value.kind === 'class' ? value.file.path : value.kind === 'symbol' ? value.site?.file.path : undefined;
  return path === undefined ? key : key.replace(path, () => change.headPathOf(path));
}

/** The same injection on the base, if it was supplied there. The same app's is preferred. */
export function suppliedOnBase(
  app: NestApp,
  injection: Injection,
  change: Change,
): (Injection & { supply: Supply }) | undefined {
  const { consumer, dependency } = injection;
  const apps = nestModelOf(change.base).apps.toSorted(
    (a, b) => Number(b.name === app.name) - Number(a.name === app.name),
  );
  const twins = apps
    .flatMap(({ injections }) => injections)
    .filter(
      (other): other is Injection & { supply: Supply } =>
        other.supply !== undefined &&
        other.consumer.name === consumer.name &&
        headKey(other.consumer.host.type, change) === consumer.host.type.key,
    );
  return (
    twins.find((other) => headKey(other.dependency.token, change) === dependency.token.key) ??
    twins.find((other) => other.dependency.place === dependency.place && other.dependency.member === dependency.member)
  );
}

export function findLostLink(
  app: NestApp,
  injection: Injection,
  before: Injection & { supply: Supply },
  change: Change,
): LostLink | undefined {
  const { token } = injection.dependency;
  if (headKey(before.dependency.token, change) !== token.key) return undefined;
  const { provider, route, global } = before.supply;
  const next = (modules: readonly NestModule[], edge: ModuleImport): NestModule[] =>
    modules.flatMap(({ imports }) =>
      imports.filter((other) => other.token.key === headKey(edge.token, change)).map(({ to }) => to),
    );
  const lostImport = (edge: ModuleImport): LostLink => ({
    kind: 'import',
    because: `${edge.from.name} no longer imports ${edge.to.name}`,
    sites: edge.sites,
    module: edge.from,
  });

  let current = [injection.consumer.host];
  if (global) {
    const loaded = app.modules.filter(({ type }) => type.key === headKey(global.type, change));
    current = loaded.filter((module) => module.global !== NEVER);
    if (!current.length) {
      let reached = app.modules.slice(0, 1);
      for (const edge of loadRoute(global)) {
        reached = next(reached, edge);
        if (!reached.length && (!loaded.length || global.dynamic)) return lostImport(edge);
      }
      const sites = [...global.globalSites, ...(global.loadedBy?.sites ?? [])];
      return loaded.length
        ? { kind: 'global', because: `${global.name} is no longer global`, sites, module: global }
        : undefined;
    }
  }
  for (const [index, edge] of route.entries()) {
    const imported = next(current, edge);
    if (!imported.length) return lostImport(edge);
    if ((index > 0 || global) && !current.some(({ exports }) => exports.has(headKey(edge.token, change)))) {
      const sites = edge.from.exports.get(edge.token.key)?.flatMap((listing) => listing.sites) ?? [];
      return {
        kind: 'reexport',
        because: `${edge.from.name} no longer exports ${edge.to.name}`,
        sites,
        module: edge.from,
      };
    }
    current = imported;
  }
  const { host } = provider;
  if (!current.some(({ providers }) => providers.has(token.key))) {
    const sites = [...provider.sites, ...(host.dynamic ? ((route.at(-1) ?? host.loadedBy)?.sites ?? []) : [])];
    return { kind: 'provider', because: `${host.name} no longer provides it`, sites, module: host };
  }
  if (current.some(({ exports }) => exports.has(token.key))) return undefined;
  const sites = host.exports.get(provider.token.key)?.flatMap((listing) => listing.sites) ?? [];
  return { kind: 'export', because: `${host.name} no longer exports it`, sites, module: host };
}

/** Every line that took part in supplying a dependency. */
export function supplySites({ provider, route, global }: Supply): Site[] {
  const exported = provider.host.exports.get(provider.token.key) ?? [];
  const loaded = global ? [...global.globalSites, ...loadRoute(global).flatMap(({ sites }) => sites)] : [];
  return [...tokenSites(provider.token), ...[provider, ...exported, ...route].flatMap(({ sites }) => sites), ...loaded];
}

/** Where a token gets its value. */
export function tokenSites({ value }: Token): Site[] {
  return (value.kind === 'primitive' || value.kind === 'symbol') && value.site ? [value.site] : [];
}
