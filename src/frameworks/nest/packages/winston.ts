import { primitive } from '../../../evaluate/value.js';
import { configurable, optionsMaker } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = 'nest-winston';
const own = exportsOf(name);
const OPTIONS = primitive('WinstonModuleOptions');
const constants = {
  WINSTON_MODULE_OPTIONS: OPTIONS,
  WINSTON_MODULE_PROVIDER: primitive('winston'),
  WINSTON_MODULE_NEST_PROVIDER: primitive('NestWinston'),
};

export const winston: KnownPackage = {
  name,
  constants,
  modules: { WinstonModule: { global: true } },
  functions: configurable(own('WinstonModule.forRoot'), OPTIONS, (invocation, options) => ({
    offers: Object.values(constants),
    exports: optionsMaker(invocation, options),
  })),
};
