import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage, selfNamed } from './describe.js';

const name = '@nestjs-modules/mailer';
const own = exportsOf(name);
const SERVICES = ['MailerService', 'MailerBatchService', 'MailerEventService', 'MailerHealthIndicator'];

export const mailer: KnownPackage = {
  name,
  constants: selfNamed(
    'MAILER_OPTIONS',
    'MAILER_TRANSPORT_FACTORY',
    'MAILER_TEMPLATE_RESOLVER',
    'MAILER_QUEUE_OPTIONS',
  ),
  modules: { MailerModule: {}, MailerCoreModule: {} },
  functions: configurable(
    own('MailerModule.forRoot'),
    primitive('MAILER_OPTIONS'),
    () => ({ global: true, offers: SERVICES.map(own) }),
    own('MailerCoreModule'),
  ),
};
