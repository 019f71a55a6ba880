import {
  external,
  type Invocation,
  type Item,
  item,
  type Native,
  primitive,
  type Value,
} from '../../../evaluate/value.js';
import { asyncOptions, optionsMaker } from './async-options.js';
import { ofFirstArgument, type TokenFor } from './connections.js';
import { dynamicModule, type KnownPackage, option, orElse, partsOf, text } from './describe.js';

/** Tokens such as `BullQueue_mail`. A name that cannot be read stays unknown. */
export function prefixed(prefix: string): TokenFor {
  return (invocation, name) => text(invocation, prefix, orElse(invocation, name, primitive('default')));
}

/** A method such as `registerQueue` and its `Async` twin, which take any number of options. */
export function registering(
  module: Value,
  method: string,
  tokenFor: TokenFor,
  optionsTokenFor: TokenFor,
  imports: Value[] = [],
): Record<string, Native> {
  const register: Native = (invocation) => {
    const description = { imports: imports.map((value) => item(value)), providers: [] as Item[], offers: [] as Item[] };
    for (const entry of invocation.items) {
      const name = option(invocation, entry.value, 'name');
      description.offers.push({ ...entry, value: tokenFor(invocation, name) });
      if (invocation.self.kind !== 'external' || !invocation.self.name.endsWith('Async')) continue;
      const wiring = asyncOptions(invocation, entry.value, optionsTokenFor(invocation, name));
      description.imports.push(...partsOf(entry, wiring.imports));
      description.providers.push(...partsOf(entry, wiring.providers));
    }
    return dynamicModule(module, description);
  };
  return { [`BullModule.${method}`]: register, [`BullModule.${method}Async`]: register };
}

/** `forRoot`, whose options may follow a key, and the helper that names its token. */
export function sharedConfig(module: Value, prefix: string, offers: Value[] = []): Record<string, Native> {
  const tokenFor: TokenFor = (invocation, key) =>
    text(invocation, `${prefix}(`, orElse(invocation, key, primitive('default')), ')');
  const tokenOf = (invocation: Invocation): Value => tokenFor(invocation, invocation.args.at(-2));
  return {
    getSharedConfigToken: ofFirstArgument(tokenFor),
    'BullModule.forRoot': (invocation) =>
      dynamicModule(module, { global: true, offers: [tokenOf(invocation), ...offers] }),
    'BullModule.forRootAsync': (invocation) => {
      const options = invocation.args.at(-1);
      const wiring = asyncOptions(invocation, options, tokenOf(invocation));
      const exports = optionsMaker(invocation, options);
      return dynamicModule(module, { ...wiring, global: true, exports, offers: [tokenOf(invocation), ...offers] });
    },
  };
}

export const queueToken = prefixed('BullQueue_');
const optionsToken = prefixed('BullQueueOptions_');
const name = '@nestjs/bull';
const BullModule = external(name, 'BullModule');

export const bull: KnownPackage = {
  name,
  modules: { BullModule: {} },
  injectors: { InjectQueue: ofFirstArgument(queueToken) },
  functions: {
    getQueueToken: ofFirstArgument(queueToken),
    getQueueOptionsToken: ofFirstArgument(optionsToken),
    ...sharedConfig(BullModule, 'BULL_CONFIG'),
    ...registering(BullModule, 'registerQueue', queueToken, optionsToken),
  },
};

export const bullShared: KnownPackage = {
  name: '@nestjs/bull-shared',
  functions: { getQueueToken: ofFirstArgument(queueToken) },
};
