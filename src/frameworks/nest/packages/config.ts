import { invoke } from '../../../evaluate/calls.js';
import { pure, truth } from '../../../evaluate/operators.js';
import {
  array,
  external,
  type Invocation,
  type Item,
  isNullish,
  item,
  native,
  object,
  primitive,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { dynamicModule, globalOption, type KnownPackage, listed, option, selfNamed, text, where } from './describe.js';

const name = '@nestjs/config';
const ConfigModule = external(name, 'ConfigModule');
const ConfigHostModule = external(name, 'ConfigHostModule');
const ConfigService = external(name, 'ConfigService');

function configToken(invocation: Invocation): Value {
  return text(invocation, 'CONFIGURATION(', invocation.args[0] ?? UNDEFINED, ')');
}

/** The tokens of the factories that `registerAs` made. Any other factory gets a random token. */
function namespaces(invocation: Invocation, factories: readonly Item[]): Item[] {
  return factories
    .flatMap((entry) => where(entry, ({ kind }) => kind !== 'function'))
    .flatMap((entry) => where({ ...entry, value: option(invocation, entry.value, 'KEY') }, (key) => !isNullish(key)));
}

export const config: KnownPackage = {
  name,
  constants: selfNamed('CONFIGURATION_TOKEN'),
  modules: {
    ConfigModule: { imports: [ConfigHostModule], exports: [ConfigHostModule], offers: [ConfigService] },
    ConfigHostModule: { global: true, offers: [primitive('CONFIGURATION_TOKEN')] },
    ConditionalModule: {},
  },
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
      return dynamicModule(ConfigModule, { offers, global: globalOption(invocation, options, 'isGlobal') });
    },
    'ConditionalModule.registerWhen': ({ evaluator, args: [module = UNDEFINED, test = UNDEFINED], site }) => {
      const environment = evaluator.external('global', 'process.env');
      const passes =
        test.kind === 'function'
          ? truth(evaluator, invoke(evaluator, test, [item(environment)], UNDEFINED, site))
          : truth(evaluator, pure('registerWhen', [test]));
      const loaded = [{ value: module, when: passes, sites: [site] }];
      return dynamicModule(external(name, 'ConditionalModule'), { imports: loaded, exports: loaded });
    },
    'ConfigModule.forFeature': (invocation) =>
      dynamicModule(ConfigModule, { offers: namespaces(invocation, invocation.items) }),
  },
};
