import { alternativesOf, isNullish, isOpaque, primitive, UNDEFINED } from '../../../evaluate/value.js';
import { type Configure, configurable } from './async-options.js';
import { connectionTokens, ofFirstArgument, type TokenFor } from './connections.js';
import { exportsOf, type KnownPackage, option, orElse, text } from './describe.js';

const name = 'nestjs-kysely';
const own = exportsOf(name);

const connectionToken: TokenFor = (invocation, namespace) =>
  invocation.evaluator.each(orElse(invocation, namespace, UNDEFINED), (single) =>
    isNullish(single)
      ? primitive('KyselyModuleConnectionToken')
      : text(invocation, 'KyselyModuleConnectionToken_', single),
  );

const connect: Configure = (invocation, options = UNDEFINED) => {
  // `forRoot` reads namespaces only from a list, and otherwise makes the default connection.
  const isAsync = invocation.self.kind === 'external' && invocation.self.name.endsWith('Async');
  const offers = alternativesOf(options).flatMap(({ value }) => {
    const configs =
      value.kind === 'array'
        ? value.items.map((entry) => entry.value)
        : [isAsync || isOpaque(value) ? value : UNDEFINED];
    return configs.flatMap((config) =>
      connectionTokens(invocation, option(invocation, config, 'namespace'), connectionToken),
    );
  });
  return { global: true, offers };
};

export const kysely: KnownPackage = {
  name,
  modules: { KyselyModule: {} },
  injectors: { InjectKysely: ofFirstArgument(connectionToken) },
  functions: {
    KYSELY_MODULE_CONNECTION_TOKEN: ofFirstArgument(connectionToken),
    ...configurable(own('KyselyModule.forRoot'), primitive('KyselyModuleOptionsToken'), connect),
  },
};
