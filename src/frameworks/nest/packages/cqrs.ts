import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/cqrs';
const own = exportsOf(name);
const OPTIONS = primitive('CQRS_MODULE_OPTIONS');

export const cqrs: KnownPackage = {
  name,
  constants: { CQRS_MODULE_OPTIONS: OPTIONS },
  modules: {
    CqrsModule: { offers: ['CommandBus', 'QueryBus', 'EventBus', 'UnhandledExceptionBus', 'EventPublisher'].map(own) },
  },
  functions: configurable(own('CqrsModule.forRoot'), OPTIONS, () => ({ global: true, exports: [OPTIONS] })),
};
