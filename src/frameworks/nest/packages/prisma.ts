import { array, external, item, primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, factoryProvider, globalOption, type KnownPackage, option } from './describe.js';

/** The generated client has no injection metadata, so a subclass's own constructor decides alone. */
export const prisma: KnownPackage = { name: '@prisma/client', classes: { PrismaClient: {} } };

const name = 'nestjs-prisma';
const own = exportsOf(name);
const OPTIONS = primitive('PRISMA_SERVICE_OPTIONS');
const CLIENT = primitive('CUSTOM_PRISMA_CLIENT');

export const nestjsPrisma: KnownPackage = {
  name,
  constants: { PRISMA_SERVICE_OPTIONS: OPTIONS, CUSTOM_PRISMA_CLIENT: CLIENT },
  modules: { PrismaModule: { offers: [own('PrismaService')] }, CustomPrismaModule: {} },
  classes: { PrismaService: { parameters: [{ token: OPTIONS, optional: true }] } },
  functions: {
    providePrismaClientExceptionFilter: ({ site }) =>
      factoryProvider(primitive('APP_FILTER'), array([item(external('@nestjs/core', 'HttpAdapterHost'), site)])),
    ...configurable(own('PrismaModule.forRoot'), OPTIONS, (invocation, options) => ({
      global: globalOption(invocation, options, 'isGlobal'),
    })),
    ...configurable(own('CustomPrismaModule.forRoot'), CLIENT, (invocation, options) => ({
      global: globalOption(invocation, options, 'isGlobal'),
      offers: [option(invocation, options, 'name')],
    })),
  },
};
