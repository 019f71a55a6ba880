import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@ntegral/nestjs-sendgrid';
const own = exportsOf(name);
const CLIENT = primitive('SendGridToken');

export const sendgrid: KnownPackage = {
  name,
  constants: { SENDGRID_TOKEN: CLIENT },
  modules: { SendGridModule: {}, SendGridCoreModule: {} },
  injectors: { InjectSendGrid: () => CLIENT },
  functions: configurable(
    own('SendGridModule.forRoot'),
    primitive('SendGridModuleOptions'),
    () => ({ global: true, offers: [CLIENT] }),
    own('SendGridCoreModule'),
  ),
};
