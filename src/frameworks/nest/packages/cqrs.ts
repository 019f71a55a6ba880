import { configurable, exportsOf, type KnownPackage, symbolOf } from './describe.js';

const name = '@nestjs/cqrs';
const own = exportsOf(name);
const OPTIONS = symbolOf(name, 'CQRS_MODULE_OPTIONS');

export const cqrs: KnownPackage = {
  name,
  constants: { CQRS_MODULE_OPTIONS: OPTIONS },
  modules: {
    CqrsModule: { offers: ['CommandBus', 'QueryBus', 'EventBus', 'UnhandledExceptionBus', 'EventPublisher'].map(own) },
  },
  functions: configurable(own('CqrsModule.forRoot'), OPTIONS, () => ({ global: true, exports: [OPTIONS] })),
};
