import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, globalOption, type KnownPackage } from './describe.js';

const name = '@nestjs/jwt';
const own = exportsOf(name);
const OPTIONS = primitive('JWT_MODULE_OPTIONS');

export const jwt: KnownPackage = {
  name,
  constants: { JWT_MODULE_OPTIONS: OPTIONS },
  modules: { JwtModule: { offers: [own('JwtService')] } },
  classes: { JwtService: { parameters: [{ token: OPTIONS, optional: true }] } },
  functions: configurable(own('JwtModule.register'), OPTIONS, (invocation, options) => ({
    global: globalOption(invocation, options, 'global'),
  })),
};
