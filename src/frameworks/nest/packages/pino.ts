import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = 'nestjs-pino';
const own = exportsOf(name);
const PARAMS = primitive('pino-params');

export const pino: KnownPackage = {
  name,
  constants: { PARAMS_PROVIDER_TOKEN: PARAMS },
  modules: { LoggerModule: { global: true, offers: [own('Logger'), own('NativeLogger')] } },
  // The module makes a provider for each context that this decorator is given, so it is there whenever the logger is.
  injectors: { InjectPinoLogger: () => own('PinoLogger') },
  functions: configurable(own('LoggerModule.forRoot'), PARAMS, () => ({ offers: [own('PinoLogger'), PARAMS] })),
};
