import { ALWAYS, and, NEVER, not } from '../../../evaluate/condition.js';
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
  type Value,
} from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import {
  dynamicModule,
  factoryProvider,
  listed,
  type ModuleDescription,
  mapItems,
  option,
  valueProvider,
  where,
} from './describe.js';

/** Packages differ in what they call the providers that options add. Their types refuse the other name. */
const EXTRA_KEYS = ['extraProviders', 'providers'];

/** Where an option is written, or else the call. */
function siteOf({ site }: Invocation, options: Value | undefined, key: string): Site {
  return (options?.kind === 'object' && options.slots.get(key)?.site) || site;
}

/** The imports and providers that the usual `useFactory`, `useClass` or `useExisting` options add to a module. */
export function asyncOptions(
  invocation: Invocation,
  options: Value | undefined,
  token: Value,
  extraKeys: readonly string[] = EXTRA_KEYS,
): { imports: Item[]; providers: Item[] } {
  const read = (key: string): Value => option(invocation, options, key);
  // Nest picks from this list only what the factory needs, so its entries are offered without being built.
  const lent = mapItems(listed(invocation, read('provideInjectionTokensFrom')), (provider) =>
    valueProvider(
      invocation.evaluator.each(provider, (one) => (one.kind === 'object' ? option(invocation, one, 'provide') : one)),
    ),
  );
  const extras = extraKeys.flatMap((key) => listed(invocation, read(key)));
  const providers = [...lent, ...extras, item(valueProvider(token), invocation.site)];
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

/** The class that makes a module's options, for the packages that export it with them. */
export function optionsMaker(invocation: Invocation, options: Value | undefined): Item[] {
  return where(item(option(invocation, options, 'useClass')), ({ kind }) => kind === 'class');
}
