import type { ClassValue } from '../evaluate/value.js';
import type { Site } from '../facts/source-file.js';
import type { NestApp, Provider } from '../frameworks/nest/model.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import type { Program } from '../resolve/program.js';
import { groupBy } from './group-by.js';

/** A class of the repository that Nest's injector hands to another. */
export interface Binding {
  consumer: ClassValue;
  /** The class that declares the dependency: the consumer, or an ancestor. */
  owner: ClassValue;
  /** A constructor position, or a property's name. */
  place: number | string;
  supplied: ClassValue;
  /** Where the providers that lead to it are listed. */
  sites: Site[];
}

export interface Bindings {
  all: Binding[];
  /** By the consumer's key. A base class that is never built itself has those of its subclasses. */
  byConsumer: Map<string, Binding[]>;
  bySupplied: Map<string, Binding[]>;
}

export function bindingsOf(program: Program): Bindings {
  return program.derive(findBindings);
}

function findBindings(program: Program): Bindings {
  const all = nestModelOf(program).apps.flatMap(bindingsIn);
  return {
    all,
    byConsumer: new Map([...groupBy(all, ({ owner }) => owner.key), ...groupBy(all, ({ consumer }) => consumer.key)]),
    bySupplied: groupBy(all, ({ supplied }) => supplied.key),
  };
}

function bindingsIn({ injections }: NestApp): Binding[] {
  const aliases = new Map(
    injections.filter(({ consumer }) => consumer.recipe === 'alias').map(({ consumer, supply }) => [consumer, supply]),
  );
  return injections.flatMap(({ consumer: { class: consumer }, dependency: { place, owner }, supply }) => {
    if (!consumer || !supply) return [];
    const { host, token } = supply.provider;
    // Under a condition, one token has several providers.
    return (host.providers.get(token.key) ?? [supply.provider]).flatMap((provider) => {
      const chain = new Set([provider]);
      for (const link of chain) chain.add(aliases.get(link)?.provider ?? link);
      const supplied = classOf([...chain].at(-1));
      const sites = [...chain].flatMap((link) => link.sites.slice(0, 1));
      return supplied ? [{ consumer, owner: owner ?? consumer, place, supplied, sites }] : [];
    });
  });
}

function classOf(provider: Provider | undefined): ClassValue | undefined {
  const given = provider?.definition?.slots.get('useValue')?.value;
  return provider?.class ?? (given?.kind === 'object' ? given.instanceOf : undefined);
}
