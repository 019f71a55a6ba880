import { alternativesOf, isNullish, primitive, UNDEFINED } from '../../../evaluate/value.js';
import {
  type Configure,
  configurable,
  connectionTokens,
  exportsOf,
  type KnownPackage,
  ofFirstArgument,
  option,
  orElse,
  type TokenFor,
  text,
} from './describe.js';

const name = 'nestjs-kysely';
const own = exportsOf(name);

const connectionToken: TokenFor = (invocation, namespace) =>
  invocation.evaluator.each(orElse(invocation, namespace, UNDEFINED), (single) =>
    isNullish(single)
      ? primitive('KyselyModuleConnectionToken')
      : text(invocation, 'KyselyModuleConnectionToken_', single),
  );

const connect: Configure = (invocation, options = UNDEFINED) => {
  const configs = alternativesOf(options).flatMap(({ value }) =>
    value.kind === 'array' ? value.items.map((entry) => entry.value) : [value],
  );
  return {
    global: true,
    offers: configs.flatMap((config) =>
      connectionTokens(invocation, option(invocation, config, 'namespace'), connectionToken),
    ),
  };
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
