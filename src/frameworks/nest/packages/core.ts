import { ALWAYS } from '../../../evaluate/condition.js';
import { external, primitive, type Value } from '../../../evaluate/value.js';
import { tokenOf } from '../tokens.js';
import { dynamicModule, type KnownPackage } from './describe.js';

const name = '@nestjs/core';
const own = (exported: string): Value => external(name, exported);
const STRING_CONSTANTS = ['APP_GUARD', 'APP_INTERCEPTOR', 'APP_PIPE', 'APP_FILTER', 'REQUEST', 'INQUIRER'];

/** The keys of the tokens that every module can inject. */
export const BUILT_IN_TOKENS: ReadonlySet<string> = new Set(
  [
    ...['Reflector', 'REQUEST', 'INQUIRER'].map(primitive),
    ...['Reflector', 'ModuleRef', 'ApplicationConfig', 'HttpAdapterHost', 'ModulesContainer', 'LazyModuleLoader']
      .concat('ExternalContextCreator', 'SerializedGraph')
      .map((exported) => external(name, exported)),
  ].map((value) => tokenOf(value).key),
);

export const core: KnownPackage = {
  name,
  constants: Object.fromEntries(STRING_CONSTANTS.map((constant) => [constant, primitive(constant)])),
  modules: {
    DiscoveryModule: { offers: [own('DiscoveryService'), own('MetadataScanner')] },
    RouterModule: {},
  },
  functions: {
    'RouterModule.register': ({ args: [routes] }) => {
      const module = dynamicModule(own('RouterModule'), {});
      // Kept for the route model; the injector ignores it.
      if (routes) module.slots.set('routes', { value: routes, when: ALWAYS });
      return module;
    },
  },
  classes: { Reflector: {}, MetadataScanner: {} },
};
