import { ALWAYS, and, NEVER, not } from '../../../evaluate/condition.js';
import { getMember, itemsOf } from '../../../evaluate/members.js';
import { concatenate } from '../../../evaluate/operators.js';
import {
  alternativesOf,
  array,
  type External,
  external,
  type Invocation,
  type Item,
  isNullish,
  isOpaque,
  item,
  type Native,
  type ObjectValue,
  object,
  primitive,
  type Single,
  textOf,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';

/** What the injector needs to know of a package, since its code is never read. Keys are export names. */
export interface KnownPackage {
  name: string;
  /** Exports that are strings, or that are another package's export under this name. */
  constants?: Record<string, Value>;
  /** Functions and static methods, such as `getRepositoryToken` and `TypeOrmModule.forFeature`. */
  functions?: Record<string, Native>;
  /** Parameter and property decorators, each giving the token that it injects. */
  injectors?: Record<string, Native>;
  /** Each module class's own metadata. A method that `functions` lacks makes an unseen module. */
  modules?: Record<string, ModuleDescription>;
  /** Classes that apps list or extend. `Name()` is the class that calling `Name` returns. */
  classes?: Record<string, ClassDescription>;
}

export interface ParameterDescription {
  token: Value;
  /** Marks a parameter without `@Inject`, which a subclass's own constructor replaces. */
  byType?: true;
  optional?: true;
}

export interface ClassDescription {
  parameters?: ParameterDescription[];
  properties?: Record<string, { token: Value; optional?: true }>;
}

type Listed = Value | Item;

export interface ModuleDescription {
  global?: Listed | true;
  imports?: Listed[];
  providers?: Listed[];
  exports?: Listed[];
  /** Tokens that it provides and exports, and whose own dependencies the package takes care of. */
  offers?: Listed[];
}

function asItem(listed: Listed): Item {
  return 'kind' in listed ? item(listed) : listed;
}

export function valueProvider(token: Value): Value {
  return object({ provide: token, useValue: UNDEFINED });
}

/** A provider that needs other tokens. */
export function factoryProvider(token: Value, inject: Value): Value {
  return object({ provide: token, useFactory: primitive(true), inject });
}

export function metadataObject({
  global,
  imports = [],
  providers = [],
  exports = [],
  offers = [],
}: ModuleDescription): ObjectValue {
  const offered = offers.map(asItem);
  const flag = asItem(global === true ? primitive(true) : (global ?? UNDEFINED));
  const result = object({
    imports: array(imports.map(asItem)),
    providers: array([...mapItems(offered, valueProvider), ...providers.map(asItem)]),
    exports: array([...exports.map(asItem), ...offered]),
  });
  result.slots.set('global', { value: flag.value, when: ALWAYS, site: flag.sites[0] });
  return result;
}

/** The object that a static method such as `forRoot` returns. */
export function dynamicModule(module: Value, description: ModuleDescription): ObjectValue {
  const result = metadataObject(description);
  result.slots.set('module', { value: module, when: ALWAYS });
  return result;
}

/** A property of an options argument that may itself be missing. */
export function option({ evaluator }: Invocation, options: Value | undefined, key: string): Value {
  return evaluator.each(options ?? UNDEFINED, (single) =>
    isNullish(single) ? UNDEFINED : getMember(evaluator, single, key),
  );
}

/** The entries of a list that may be missing. */
export function listed({ evaluator }: Invocation, list: Value | undefined): Item[] {
  return itemsOf(
    evaluator,
    evaluator.each(list ?? UNDEFINED, (single) => (isNullish(single) ? array([]) : single)),
  );
}

/** Joins the parts of a string token. With a part that cannot be read, its start and end are still known. */
export function text({ evaluator }: Invocation, ...parts: (string | Value)[]): Value {
  const joined = parts.reduce<Value>(
    (whole, part) => concatenate(evaluator, whole, typeof part === 'string' ? primitive(part) : part),
    primitive(''),
  );
  const suffix = parts.at(-1);
  if (typeof suffix !== 'string') return joined;
  return evaluator.each(joined, (single) => (single.kind === 'unknown' ? { ...single, suffix } : single));
}

/** `value || fallback`, where a value that cannot be read counts as given. */
export function orElse({ evaluator }: Invocation, value: Value | undefined, fallback: Value): Value {
  return evaluator.each(value ?? UNDEFINED, (single) =>
    single.kind === 'primitive' && !single.value ? fallback : single,
  );
}

export function mapItems(items: readonly Item[], convert: (value: Value) => Value): Item[] {
  return items.map((entry) => ({ ...entry, value: convert(entry.value) }));
}

/** Where an option is written, or else the call. */
export function siteOf({ site }: Invocation, options: Value | undefined, key: string): Site {
  return (options?.kind === 'object' && options.slots.get(key)?.site) || site;
}

/** The `global` of a module that one of its options makes global. */
export function globalOption(invocation: Invocation, options: Value | undefined, key: string): Item {
  const site = options?.kind === 'object' ? options.slots.get(key)?.site : undefined;
  return { value: option(invocation, options, key), when: ALWAYS, sites: site ? [site] : [] };
}

/** The package's major version where the call is made. */
export function versionOf({ evaluator, site }: Invocation, packageName: string): number | undefined {
  return evaluator.program.layout.majorVersionOf(packageName, site.file.path);
}

/** The imports and providers that the usual `useFactory`, `useClass` or `useExisting` options add to a module. */
export function asyncOptions(
  invocation: Invocation,
  options: Value | undefined,
  token: Value,
  extraProviders = option(invocation, options, 'extraProviders'),
): { imports: Item[]; providers: Item[] } {
  const read = (key: string): Value => option(invocation, options, key);
  // Nest picks from this list only what the factory needs, so its entries are offered without being built.
  const lent = mapItems(listed(invocation, read('provideInjectionTokensFrom')), (provider) =>
    valueProvider(
      invocation.evaluator.each(provider, (one) => (one.kind === 'object' ? option(invocation, one, 'provide') : one)),
    ),
  );
  const providers = [...lent, ...listed(invocation, extraProviders), item(valueProvider(token), invocation.site)];
  let open = ALWAYS;
  for (const key of ['useFactory', 'useExisting', 'useClass']) {
    const site = siteOf(invocation, options, key);
    for (const { value, when: chosen } of alternativesOf(read(key))) {
      const when = and(open, chosen);
      if (isNullish(value) || when === NEVER) continue;
      open = and(open, not(chosen));
      // An option that cannot be read may be absent, so nothing follows from it.
      if (value.kind === 'unknown' && options?.kind === 'object' && !options.slots.has(key)) continue;
      const inject = key === 'useFactory' ? read('inject') : array([item(value, site)]);
      providers.push({ value: factoryProvider(token, inject), when, sites: [site] });
      if (key === 'useClass') providers.push({ value, when, sites: [site] });
    }
  }
  return { imports: listed(invocation, read('imports')), providers };
}

/** What a method's options, and the call that gives them, make of a module. */
export type Configure = (invocation: Invocation, options: Value | undefined) => ModuleDescription;

/**
 * A method such as `TypeOrmModule.forRoot` and its `Async` twin, which also wires its options to `optionsToken`.
 * With `core`, the module that they return only imports that one, which holds everything.
 */
export function configurable(
  method: External,
  optionsToken: Value,
  configure: Configure = () => ({}),
  core?: Value,
): Record<string, Native> {
  const module = external(method.package, method.name.replace(/\.\w+$/, ''));
  const make = (invocation: Invocation, wiring: ModuleDescription): Value => {
    const own = configure(invocation, invocation.args[0]);
    const description = {
      ...own,
      imports: [...(wiring.imports ?? []), ...(own.imports ?? [])],
      providers: [...(wiring.providers ?? []), ...(own.providers ?? [])],
    };
    if (!core) return dynamicModule(module, description);
    return dynamicModule(module, { imports: [item(dynamicModule(core, description), invocation.site)] });
  };
  return {
    [method.name]: (invocation) => make(invocation, { providers: [valueProvider(optionsToken)] }),
    [`${method.name}Async`]: (invocation) =>
      make(invocation, asyncOptions(invocation, invocation.args[0], optionsToken)),
  };
}

/** Makes the first of a feature's providers need its connection. All of them do, but one finding says enough. */
export function needing(offers: readonly Item[], connection: Value): Item[] {
  return offers.slice(0, 1).map((entry) => ({
    ...entry,
    value: factoryProvider(entry.value, array([item(connection, ...entry.sites)])),
  }));
}

/** A lookup of a package's exports by name. */
export function exportsOf(packageName: string): (exported: string) => External {
  return (exported) => external(packageName, exported);
}

/** Constants whose value is their own name. */
export function selfNamed(...names: string[]): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, primitive(name)]));
}

/** A symbol that a package exports, which no string can equal. */
export function symbolOf(packageName: string, exported: string): Value {
  return { kind: 'symbol', key: `${packageName}:${exported}`, description: exported };
}

/** Keeps the parts of a list's entry under the entry's own condition. */
export function partsOf(entry: Item, parts: readonly Item[]): Item[] {
  return parts.map((part) => ({ ...part, when: and(part.when, entry.when) }));
}

/** The alternatives of an entry that pass a test, each as an entry. */
export function where(entry: Item, test: (value: Single) => boolean): Item[] {
  const passing = alternativesOf(entry.value).filter(({ value }) => test(value));
  return partsOf(
    entry,
    passing.map((alternative) => ({ ...entry, ...alternative })),
  );
}

export type TokenFor = (invocation: Invocation, name: Value | undefined) => Value;

export function ofFirstArgument(tokenFor: TokenFor): Native {
  return (invocation) => tokenFor(invocation, invocation.args[0]);
}

/** The tokens of a connection. A name that cannot be read may be absent, so the default is among them. */
export function connectionTokens(invocation: Invocation, name: Value | undefined, tokenFor: TokenFor): Value[] {
  const mayBeAbsent = alternativesOf(name ?? UNDEFINED).some(({ value }) => isOpaque(value));
  return [tokenFor(invocation, name), ...(mayBeAbsent ? [tokenFor(invocation, undefined)] : [])];
}

/** Picks by a connection that is given as a name, or as options with a name. */
export function byConnection(
  invocation: Invocation,
  connection: Value | undefined,
  byDefault: Value,
  named: (name: Value) => Value,
): Value {
  const { evaluator } = invocation;
  const given = evaluator.each(connection ?? UNDEFINED, (single) =>
    single.kind === 'object' ? option(invocation, single, 'name') : single,
  );
  return evaluator.each(orElse(invocation, given, primitive('default')), (single) =>
    textOf(single) === 'default' ? byDefault : named(single),
  );
}

/** The constructor parameters that a package's class marks `@Optional`, which its subclasses inherit. */
export function optionalParameters(...types: string[]): ClassDescription {
  return { parameters: types.map((type) => ({ token: external('global', type), byType: true, optional: true })) };
}

/** A flag that is on when it is not given. */
export function unlessOff({ evaluator }: Invocation, flag: Value | undefined): Value {
  return evaluator.each(flag ?? UNDEFINED, (single) => (isNullish(single) ? primitive(true) : single));
}
