import { external, primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, globalOption, type KnownPackage, type ParameterDescription } from './describe.js';

/** The cache module and interceptor, which were part of `@nestjs/common` until version 10. */
export function cacheIn(name: string, reflector: ParameterDescription): Required<Omit<KnownPackage, 'injectors'>> {
  const own = exportsOf(name);
  const manager = primitive('CACHE_MANAGER');
  const options = primitive('CACHE_MODULE_OPTIONS');
  return {
    name,
    constants: { CACHE_MANAGER: manager, CACHE_MODULE_OPTIONS: options },
    modules: { CacheModule: { offers: [manager, own('Cache')] } },
    functions: configurable(own('CacheModule.register'), options, (invocation, given) => ({
      global: globalOption(invocation, given, 'isGlobal'),
    })),
    classes: {
      CacheInterceptor: {
        parameters: [{ token: manager }, reflector],
        properties: { httpAdapterHost: { token: external('@nestjs/core', 'HttpAdapterHost'), optional: true } },
      },
    },
  };
}

export const cacheManager: KnownPackage = cacheIn('@nestjs/cache-manager', {
  token: external('@nestjs/core', 'Reflector'),
  byType: true,
});
