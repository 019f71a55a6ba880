import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/passport';
const own = exportsOf(name);
const OPTIONS = own('AuthModuleOptions');

export const passport: KnownPackage = {
  name,
  modules: { PassportModule: {} },
  functions: configurable(own('PassportModule.register'), OPTIONS, () => ({ exports: [OPTIONS] })),
  classes: {
    // A subclass inherits the mark, so its own first parameter is optional too.
    'AuthGuard()': {
      parameters: [{ token: OPTIONS, byType: true, optional: true }],
      properties: { options: { token: OPTIONS, optional: true } },
    },
    'PassportStrategy()': {},
    PassportSerializer: {},
  },
};
