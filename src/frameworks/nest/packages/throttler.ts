import { external, primitive } from '../../../evaluate/value.js';
import { configurable, optionsMaker } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/throttler';
const own = exportsOf(name);
const OPTIONS = primitive('THROTTLER:MODULE_OPTIONS');
const STORAGE = own('ThrottlerStorage');

export const throttler: KnownPackage = {
  name,
  constants: { THROTTLER_OPTIONS: OPTIONS },
  modules: { ThrottlerModule: { global: true } },
  injectors: { InjectThrottlerOptions: () => OPTIONS, InjectThrottlerStorage: () => STORAGE },
  classes: {
    ThrottlerGuard: {
      parameters: [
        { token: OPTIONS },
        { token: STORAGE },
        { token: external('@nestjs/core', 'Reflector'), byType: true },
      ],
    },
  },
  functions: {
    getOptionsToken: () => OPTIONS,
    getStorageToken: () => STORAGE,
    ...configurable(own('ThrottlerModule.forRoot'), OPTIONS, (invocation, options) => ({
      offers: [OPTIONS, STORAGE],
      exports: optionsMaker(invocation, options),
    })),
  },
};
