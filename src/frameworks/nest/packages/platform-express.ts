import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/platform-express';
const own = exportsOf(name);
const OPTIONS = primitive('MULTER_MODULE_OPTIONS');

export const platformExpress: KnownPackage = {
  name,
  constants: { MULTER_MODULE_OPTIONS: OPTIONS },
  modules: { MulterModule: {} },
  functions: configurable(own('MulterModule.register'), OPTIONS, () => ({ exports: [OPTIONS] })),
};
