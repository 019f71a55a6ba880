import { ALWAYS } from '../../../evaluate/condition.js';
import { external, primitive } from '../../../evaluate/value.js';
import { tokenOf } from '../../tokens.js';
import { dynamicModule, exportsOf, type KnownPackage, selfNamed } from './describe.js';

const name = '@nestjs/core';
const own = exportsOf(name);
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
  constants: selfNamed(...STRING_CONSTANTS),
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
  classes: {
    Reflector: {},
    MetadataScanner: {},
    BaseExceptionFilter: { properties: { httpAdapterHost: { token: own('HttpAdapterHost'), optional: true } } },
  },
};
