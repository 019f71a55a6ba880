import { configurable, exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/cqrs';
const own = exportsOf(name);
const OPTIONS = own('CQRS_MODULE_OPTIONS');

export const cqrs: KnownPackage = {
  name,
  modules: {
    CqrsModule: { offers: ['CommandBus', 'QueryBus', 'EventBus', 'UnhandledExceptionBus', 'EventPublisher'].map(own) },
  },
  functions: configurable(own('CqrsModule.forRoot'), OPTIONS, () => ({ global: true, exports: [OPTIONS] })),
};
