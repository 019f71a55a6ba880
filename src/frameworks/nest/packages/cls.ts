import { derived, item, type Native, primitive, type Value } from '../../../evaluate/value.js';
import { type Configure, configurable } from './async-options.js';
import {
  dynamicModule,
  exportsOf,
  factoryProvider,
  globalOption,
  type KnownPackage,
  listed,
  mapItems,
  option,
  orElse,
  symbolOf,
} from './describe.js';

const name = 'nestjs-cls';
const own = exportsOf(name);
const ClsModule = own('ClsModule');
const constants = Object.fromEntries(['CLS_REQ', 'CLS_RES', 'CLS_CTX'].map((key) => [key, symbolOf(name, key)]));
const ENHANCER_OPTIONS = ['ClsMiddlewareOptions', 'ClsGuardOptions', 'ClsInterceptorOptions'].map(primitive);

const configure: Configure = (invocation, options) => {
  const offers = [...ENHANCER_OPTIONS, ...listed(invocation, option(invocation, options, 'proxyProviders'))];
  // Each plugin loads a global module of its own, which is not seen.
  const plugins = mapItems(listed(invocation, option(invocation, options, 'plugins')), (plugin) => derived([plugin]));
  return {
    global: globalOption(invocation, options, 'global'),
    imports: [dynamicModule(own('ClsRootModule'), { global: true, offers }), ...plugins],
  };
};

/** A class behind a proxy gets its dependencies at each request, so only a factory's are needed to boot. */
const forFeatureAsync: Native = (invocation) => {
  const [options] = invocation.args;
  const read = (key: string): Value => option(invocation, options, key);
  const token = orElse(invocation, read('provide'), read('useClass'));
  return dynamicModule(ClsModule, {
    global: globalOption(invocation, options, 'global'),
    imports: listed(invocation, read('imports')),
    providers: [
      ...listed(invocation, read('extraProviders')),
      item(factoryProvider(token, read('inject')), invocation.site),
    ],
    exports: [token],
  });
};

export const cls: KnownPackage = {
  name,
  constants,
  modules: { ClsModule: { offers: [own('ClsService'), ...Object.values(constants)] }, ClsRootModule: {} },
  injectors: { InjectCls: () => own('ClsService') },
  functions: {
    ...configurable(own('ClsModule.forRoot'), primitive('ClsModuleOptions'), configure),
    'ClsModule.forFeature': ({ items }) => dynamicModule(ClsModule, { offers: items }),
    'ClsModule.forFeatureAsync': forFeatureAsync,
  },
};
