import { decoratorsOf } from '../../evaluate/decorators.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { hostKindOf } from '../../frameworks/nest/endpoints/handlers.js';
import { enhancersOf } from '../../frameworks/nest/enhancers.js';
import { requestScoped } from '../../frameworks/nest/lifetimes.js';
import type { NestApp, Provider } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program, Table } from '../../resolve/program.js';
import type { Change, ChangeRule, Report } from '../rule.js';
import { named } from '../shared/nest-classes.js';

const MAX_NAMES = 5;

/** One step from a class towards the request, with the line that takes it. */
interface Link {
  provider: Provider;
  site: Site | undefined;
}

/** A provider's name, and the path of its class if it has one. */
type Key = [name: string, path?: string];

interface Lifetimes {
  built: Key[];
  scoped: Key[];
  /** The controllers and resolvers that are request-scoped without saying so. */
  spreadTo: Key[];
}

const LIFETIMES: Table<Lifetimes> = {
  name: 'lifetimes',
  build(program: Program): Lifetimes {
    const { apps } = nestModelOf(program);
    const keys = (providers: Provider[]): Key[] => [
      ...new Map(providers.map((provider) => [keyOf(provider), partsOf(provider)])).values(),
    ];
    const chained = apps.flatMap((app) => [...chainsIn(app).keys()]);
    return {
      built: keys(apps.flatMap(({ modules }) => modules.flatMap(({ consumers }) => consumers))),
      scoped: keys([...apps.flatMap((app) => [...requestScoped(app).keys()]), ...chained]),
      spreadTo: keys(chained.filter(({ scope }) => scope !== 'request')),
    };
  },
};

export const noRequestScopeSpread: ChangeRule = {
  id: 'performance/no-request-scope-spread',
  severity: 'warning',
  description: 'A change makes a controller request-scoped through its dependencies.',
  scope: 'change',
  supersedes: ['performance/no-request-scope-abuse'],
  tables: [LIFETIMES],
  check({ base, head, headPathOf }: Change): Report[] {
    const onHead = (keys: Key[]): Set<string> =>
      new Set(keys.map(([name, path]) => String(path ? [name, headPathOf(path)] : [name])));
    const [built, scoped] = [onHead(base.table(LIFETIMES).built), onHead(base.table(LIFETIMES).scoped)];
    const wasSingleton = (key: string): boolean => built.has(key) && !scoped.has(key);
    if (!head.table(LIFETIMES).spreadTo.map(String).some(wasSingleton)) return [];
    const causes = new Map<string, { cause: Link; chain: Link[]; controllers: Set<string> }>();
    for (const [provider, chain] of nestModelOf(head).apps.flatMap((app) => [...chainsIn(app)])) {
      if (!wasSingleton(keyOf(provider)) || provider.scope === 'request') continue;
      const cause = chain.findLast((link) => !scoped.has(keyOf(link.provider)));
      if (!cause) continue;
      const found = causes.get(keyOf(cause.provider)) ?? { cause, chain, controllers: new Set<string>() };
      found.controllers.add(provider.name);
      causes.set(keyOf(cause.provider), found);
    }
    return [...causes.values()].map(({ cause, chain, controllers }) => reportOf(cause, chain, [...controllers]));
  },
};

function partsOf({ class: type, name }: Provider): Key {
  return type ? [type.name, type.file.path] : [name];
}

function keyOf(provider: Provider): string {
  return String(partsOf(provider));
}

/** Each request-scoped controller or resolver of an app, with the way from it to the request. */
function chainsIn(app: NestApp): Map<Provider, Link[]> {
  const { evaluator, modules } = app;
  const scoped = requestScoped(app);
  const chains = new Map<Provider, Link[]>();
  if (!scoped.size) return chains;
  const chainFrom = (provider: Provider): Link[] => {
    const injection = scoped.get(provider);
    const next = injection?.supply?.provider;
    const site = injection ? injection.dependency.site : scopeSite(app, provider);
    return [{ provider, site }, ...(next ? chainFrom(next) : [])];
  };
  const global = [...scoped.keys()].find(({ role, scope }) => role === 'global-enhancer' && scope === 'request');
  for (const { consumers } of modules) {
    const enhancers = consumers.filter((one) => one.role === 'enhancer' && scoped.has(one));
    for (const provider of consumers) {
      const type = provider.class;
      if (!type || (provider.role !== 'controller' && hostKindOf(evaluator, type) !== 'resolver')) continue;
      const [bound] = enhancersOf(evaluator, type).flatMap(({ value, sites }) => {
        const enhancer = enhancers.find((one) => one.class === value);
        return enhancer ? [{ enhancer, site: sites[0] }] : [];
      });
      const via = bound ?? (global && { enhancer: global, site: global.sites[0] });
      if (scoped.has(provider)) chains.set(provider, chainFrom(provider));
      else if (via) chains.set(provider, [{ provider, site: via.site }, ...chainFrom(via.enhancer)]);
    }
  }
  return chains;
}

function scopeSite({ evaluator }: NestApp, { definition, class: type, sites }: Provider): Site | undefined {
  const optionsOf = (owner: ClassValue): Site[] =>
    decoratorsOf(evaluator, owner)
      .filter(({ id }) => id === '@nestjs/common:Injectable')
      .map(({ args: [options], site }) => (options?.kind === 'object' && options.slots.get('scope')?.site) || site);
  return definition?.slots.get('scope')?.site ?? (type && optionsOf(type)[0]) ?? sites[0];
}

function reportOf({ provider, site }: Link, chain: readonly Link[], controllers: readonly string[]): Report {
  const extra = controllers.length - MAX_NAMES;
  const shown = extra > 0 ? [...controllers.slice(0, MAX_NAMES), `${extra} more`] : controllers;
  const [first, ...rest] = chain.map((link) => link.provider.name);
  const last = chain.at(-1)?.provider;
  const ending = last?.scope === 'request' ? 'is request-scoped' : 'injects REQUEST';
  const route = [first, ...rest.map((name) => `depends on ${name}, which`), ending].join(' ');
  return {
    at: site ?? provider.host.site,
    subject: [provider.class ? named(provider.class) : provider.name],
    message: `${new Intl.ListFormat('en').format(shown)} will now be built anew for every request: ${route}. Lifecycle hooks do not run on such classes, and their state does not last.`,
    help: 'Pass what is needed of the request as an argument, or keep it in AsyncLocalStorage.',
    blame: () => ({
      suspects: chain.toReversed().flatMap((link) => [...(link.site ? [link.site] : []), ...link.provider.sites]),
    }),
  };
}
