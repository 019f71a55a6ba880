import { ALWAYS } from '../../../evaluate/condition.js';
import { getMember, itemsOf } from '../../../evaluate/members.js';
import { concatenate } from '../../../evaluate/operators.js';
import {
  array,
  type Invocation,
  type Item,
  isNullish,
  item,
  type Native,
  type ObjectValue,
  object,
  primitive,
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

export interface ClassDescription {
  /** `byType` marks a parameter without `@Inject`, which a subclass's own constructor replaces. */
  parameters?: { token: Value; byType?: true; optional?: true }[];
}

type Listed = Value | Item;

export interface ModuleDescription {
  global?: Value | true;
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
  return object({
    global: global === true ? primitive(true) : (global ?? UNDEFINED),
    imports: array(imports.map(asItem)),
    providers: array([
      ...providers.map(asItem),
      ...offered.map((entry) => ({ ...entry, value: valueProvider(entry.value) })),
    ]),
    exports: array([...exports.map(asItem), ...offered]),
  });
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

export function text({ evaluator }: Invocation, ...parts: (string | Value)[]): Value {
  return parts.reduce<Value>(
    (whole, part) => concatenate(evaluator, whole, typeof part === 'string' ? primitive(part) : part),
    primitive(''),
  );
}

/** The imports and providers that the usual `useFactory`, `useClass` or `useExisting` options add to a module. */
export function asyncOptions(
  invocation: Invocation,
  options: Value | undefined,
  token: Value,
): { imports: Item[]; providers: Item[] } {
  const { site } = invocation;
  const read = (key: string): Value => option(invocation, options, key);
  const siteOf = (key: string): Item['sites'][number] =>
    (options?.kind === 'object' && options.slots.get(key)?.site) || site;
  const given = (key: string): boolean => options?.kind === 'object' && !isNullish(read(key));
  const providers = [...listed(invocation, read('extraProviders'))];
  if (given('useFactory')) providers.push(item(factoryProvider(token, read('inject')), siteOf('useFactory')));
  else if (given('useExisting') || given('useClass')) {
    const key = given('useExisting') ? 'useExisting' : 'useClass';
    providers.push(item(factoryProvider(token, array([item(read(key), siteOf(key))])), siteOf(key)));
    if (key === 'useClass') providers.push(item(read(key), siteOf(key)));
  } else providers.push(item(valueProvider(token), site));
  return { imports: listed(invocation, read('imports')), providers };
}
