import type { ClassValue } from '../evaluate/value.js';
import { type Place, placeOf, type Site, type SourceFile } from '../facts/source-file.js';
import type { FunctionNode } from '../facts/syntax.js';
import type { NestApp, Provider } from '../frameworks/nest/model.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import { groupBy } from '../resolve/group-by.js';
import type { Program, Table } from '../resolve/program.js';
import { functionsIn } from './callables.js';
import { type ClassRef, refTo, topLevelClass } from './class-refs.js';
import { summaryOf } from './summary.js';
import { typeNamed } from './types.js';

const MAX_FACTORY_DEPTH = 2;

/** A class of the repository that Nest's injector hands to another. */
export interface Binding {
  /** Among all that the apps have. */
  index: number;
  consumer: ClassRef;
  /** The class that declares the dependency: the consumer, or an ancestor. */
  owner: ClassRef;
  /** A constructor position, or a property's name. */
  place: number | string;
  supplied: ClassRef;
  /** Where the providers that lead to it are listed. */
  listedAt: Place[];
}

type Wired = Record<'consumer' | 'owner' | 'supplied', ClassValue> & Pick<Binding, 'place'> & { sites: Site[] };

export interface Bindings {
  all: Binding[];
  /** By the consumer's key. A base class that is never built itself has those of its subclasses. */
  byConsumer: Map<string, Binding[]>;
  bySupplied: Map<string, Binding[]>;
}

export function bindingsOf(program: Program): Bindings {
  return program.derive(findBindings);
}

export function classSupplied(program: Program, { supplied, index }: Binding): ClassValue | undefined {
  return topLevelClass(program, supplied) ?? program.derive(wiredBindings)[index]?.supplied;
}

export const BINDINGS: Table<Binding[]> = {
  name: 'bindings',
  build(program: Program): Binding[] {
    const distinct = new Map<string, Binding>();
    for (const [index, { consumer, owner, place, supplied, sites }] of program.derive(wiredBindings).entries()) {
      const key = `${consumer.key} ${place} ${supplied.key}`;
      if (distinct.has(key)) continue;
      const classes = { consumer: refTo(consumer), owner: refTo(owner), supplied: refTo(supplied) };
      distinct.set(key, { index, place, listedAt: sites.map(placeOf), ...classes });
    }
    return [...distinct.values()];
  },
};

function wiredBindings(program: Program): Wired[] {
  return nestModelOf(program).apps.flatMap(bindingsIn);
}

function findBindings(program: Program): Bindings {
  const all = program.table(BINDINGS);
  return {
    all,
    byConsumer: new Map([...groupBy(all, ({ owner }) => owner.key), ...groupBy(all, ({ consumer }) => consumer.key)]),
    bySupplied: groupBy(all, ({ supplied }) => supplied.key),
  };
}

function bindingsIn({ injections, evaluator }: NestApp): Wired[] {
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
      const sites = [...chain].flatMap((link) => link.sites.slice(0, 1));
      return classesOf(evaluator.program, [...chain].at(-1)).map((supplied) => ({
        consumer,
        owner: owner ?? consumer,
        place,
        supplied,
        sites,
      }));
    });
  });
}

function classesOf(program: Program, provider: Provider | undefined): ClassValue[] {
  if (provider?.class) return [provider.class];
  const given = provider?.definition?.slots.get(provider.recipe === 'factory' ? 'useFactory' : 'useValue')?.value;
  if (given?.kind === 'function' && provider?.recipe === 'factory')
    return madeBy(program, given.scope.file, given.node, 0);
  return given?.kind === 'object' && given.instanceOf ? [given.instanceOf] : [];
}

/** The classes that a factory builds and returns, itself or through a top-level function. */
function madeBy(program: Program, file: SourceFile, factory: FunctionNode, depth: number): ClassValue[] {
  const { returnsNew, calls } = summaryOf(file, factory);
  const delegated = calls.flatMap(({ use, inCallback, callee: { root, path } }) => {
    if (use !== 'returned' || inCallback || root.kind !== 'name' || depth >= MAX_FACTORY_DEPTH) return [];
    const target = program.symbols.lookUpPath(file, [root.name, ...path])?.target;
    const helper = target?.kind === 'declared' && functionsIn(target.file).find(({ label }) => label === target.name);
    return helper ? madeBy(program, helper.file, helper.node, depth + 1) : [];
  });
  return [...returnsNew.flatMap((name) => typeNamed(program, file, name)?.class ?? []), ...delegated];
}
