import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, globalOption, type KnownPackage, valueProvider } from './describe.js';

/** The HTTP module and service, which were part of `@nestjs/common` until version 9. */
export function httpIn(name: string): Required<Omit<KnownPackage, 'injectors'>> {
  const own = exportsOf(name);
  const instance = primitive('AXIOS_INSTANCE_TOKEN');
  return {
    name,
    constants: { AXIOS_INSTANCE_TOKEN: instance },
    modules: { HttpModule: { providers: [valueProvider(instance)], offers: [own('HttpService')] } },
    classes: { HttpService: { parameters: [{ token: instance }] } },
    functions: configurable(own('HttpModule.register'), primitive('HTTP_MODULE_OPTIONS'), (invocation, options) => ({
      global: globalOption(invocation, options, 'global'),
    })),
  };
}

export const axios: KnownPackage = httpIn('@nestjs/axios');
