import { ALWAYS } from '../../../evaluate/condition.js';
import {
  array,
  external,
  type Invocation,
  type Item,
  item,
  native,
  object,
  primitive,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { dynamicModule, type KnownPackage, listed, option, text } from './describe.js';

const name = '@nestjs/config';
const ConfigModule = external(name, 'ConfigModule');
const ConfigService = external(name, 'ConfigService');

function configToken(invocation: Invocation): Value {
  return text(invocation, 'CONFIGURATION(', invocation.args[0] ?? UNDEFINED, ')');
}

/** The tokens of the factories that `registerAs` made. Any other factory gets a random token. */
function namespaces(invocation: Invocation, factories: readonly Item[]): Item[] {
  return factories.flatMap((entry) =>
    entry.value.kind === 'function' ? [] : [{ ...entry, value: option(invocation, entry.value, 'KEY') }],
  );
}

export const config: KnownPackage = {
  name,
  modules: { ConfigModule: { offers: [ConfigService] } },
  classes: { ConfigService: { parameters: [{ token: primitive('CONFIGURATION_TOKEN'), optional: true }] } },
  functions: {
    getConfigToken: configToken,
    registerAs: (invocation) => {
      const KEY = configToken(invocation);
      const asProvider = native(() =>
        object({
          imports: array([item(dynamicModule(ConfigModule, { offers: [KEY] }))]),
          useFactory: primitive(true),
          inject: array([item(KEY)]),
        }),
      );
      return { ...object({ KEY, asProvider }), call: invocation.args[1] ?? UNDEFINED };
    },
    'ConfigModule.forRoot': (invocation) => {
      const [options] = invocation.args;
      const offers = namespaces(invocation, listed(invocation, option(invocation, options, 'load')));
      const module = dynamicModule(ConfigModule, { offers });
      const site = options?.kind === 'object' ? options.slots.get('isGlobal')?.site : undefined;
      module.slots.set('global', { value: option(invocation, options, 'isGlobal'), when: ALWAYS, site });
      return module;
    },
    'ConfigModule.forFeature': (invocation) =>
      dynamicModule(ConfigModule, { offers: namespaces(invocation, invocation.items) }),
  },
};
