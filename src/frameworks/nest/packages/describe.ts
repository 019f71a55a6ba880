import { ALWAYS, and } from '../../../evaluate/condition.js';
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
  item,
  type Native,
  type ObjectValue,
  object,
  primitive,
  type Single,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';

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

/** The `global` of a module that one of its options makes global. */
export function globalOption(invocation: Invocation, options: Value | undefined, key: string): Item {
  const site = options?.kind === 'object' ? options.slots.get(key)?.site : undefined;
  return { value: option(invocation, options, key), when: ALWAYS, sites: site ? [site] : [] };
}

/** The package's major version where the call is made. */
export function versionOf({ evaluator, site }: Invocation, packageName: string): number | undefined {
  return evaluator.program.layout.majorVersionOf(packageName, site.file.path);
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

/** The constructor parameters that a package's class marks `@Optional`, which its subclasses inherit. */
export function optionalParameters(...types: string[]): ClassDescription {
  return { parameters: types.map((type) => ({ token: external('global', type), byType: true, optional: true })) };
}

/** A flag that is on when it is not given. */
export function unlessOff({ evaluator }: Invocation, flag: Value | undefined): Value {
  return evaluator.each(flag ?? UNDEFINED, (single) => (isNullish(single) ? primitive(true) : single));
}
