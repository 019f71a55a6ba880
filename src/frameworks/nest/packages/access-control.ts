import { external, primitive } from '../../../evaluate/value.js';
import { asyncOptions } from './async-options.js';
import { dynamicModule, exportsOf, type KnownPackage } from './describe.js';

const name = 'nest-access-control';
const own = exportsOf(name);
const ROLES = primitive('__roles_builder__');
const AccessControlModule = own('AccessControlModule');

export const accessControl: KnownPackage = {
  name,
  constants: { ROLES_BUILDER_TOKEN: ROLES },
  modules: { AccessControlModule: { global: true } },
  injectors: { InjectRolesBuilder: () => ROLES },
  classes: {
    ACGuard: { parameters: [{ token: external('@nestjs/core', 'Reflector'), byType: true }, { token: ROLES }] },
  },
  functions: {
    'AccessControlModule.forRoles': () => dynamicModule(AccessControlModule, { offers: [ROLES] }),
    'AccessControlModule.forRootAsync': (invocation) =>
      dynamicModule(AccessControlModule, { ...asyncOptions(invocation, invocation.args[0], ROLES), exports: [ROLES] }),
  },
};
