import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/serve-static';
const own = exportsOf(name);
const OPTIONS = primitive('SERVE_STATIC_MODULE_OPTIONS');

export const serveStatic: KnownPackage = {
  name,
  constants: { SERVE_STATIC_MODULE_OPTIONS: OPTIONS },
  modules: { ServeStaticModule: {} },
  functions: configurable(own('ServeStaticModule.forRoot'), OPTIONS, () => ({ exports: [OPTIONS] })),
};
