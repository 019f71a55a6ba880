import { external, type Native, primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const nameOf = (part: string): string => `@multiversx/sdk-nestjs-${part}`;
const MetricsModule = external(nameOf('monitoring'), 'MetricsModule');

/** `forRoot` and `forRootAsync` of a module that offers the service of the same name. */
function service(part: string, stem: string): Record<string, Native> {
  const own = exportsOf(nameOf(part));
  return configurable(own(`${stem}Module.forRoot`), own(`${stem}ModuleOptions`), () => ({
    imports: [MetricsModule],
    offers: [own(`${stem}Service`)],
  }));
}

export const multiversxMonitoring: KnownPackage = {
  name: nameOf('monitoring'),
  modules: { MetricsModule: { global: true, offers: [external(nameOf('monitoring'), 'MetricsService')] } },
};

export const multiversxCommon: KnownPackage = {
  name: nameOf('common'),
  constants: { MXNEST_CONFIG_SERVICE: primitive('MxnestConfigService') },
  modules: {
    LoggingModule: {
      imports: [
        dynamicModule(external('nest-winston', 'WinstonModule'), { offers: ['winston', 'NestWinston'].map(primitive) }),
      ],
    },
  },
};

export const multiversxHttp: KnownPackage = {
  name: nameOf('http'),
  modules: { ApiModule: { global: true } },
  functions: service('http', 'Api'),
};

export const multiversxElastic: KnownPackage = {
  name: nameOf('elastic'),
  modules: { ElasticModule: { global: true } },
  functions: service('elastic', 'Elastic'),
};

export const multiversxCache: KnownPackage = {
  name: nameOf('cache'),
  modules: { CacheModule: { global: true }, RedisCacheModule: {}, InMemoryCacheModule: {} },
  functions: {
    ...service('cache', 'Cache'),
    ...service('cache', 'RedisCache'),
    'InMemoryCacheModule.forRoot': () =>
      dynamicModule(external(nameOf('cache'), 'InMemoryCacheModule'), {
        offers: [external(nameOf('cache'), 'InMemoryCacheService')],
      }),
  },
};
