import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage, versionOf } from './describe.js';

const name = '@nestjs/terminus';
const own = exportsOf(name);
const INDICATORS = [
  'TypeOrm',
  'Mongoose',
  'Sequelize',
  'MikroOrm',
  'Prisma',
  'Http',
  'DNS',
  'Disk',
  'Memory',
  'Microservice',
  'GRPC',
];
const offers = [
  'HealthCheckService',
  'HealthIndicatorService',
  ...INDICATORS.map((kind) => `${kind}HealthIndicator`),
].map(own);

export const terminus: KnownPackage = {
  name,
  modules: { TerminusModule: { offers } },
  classes: { HealthIndicator: {} },
  // Before version 8 these methods load a global module.
  functions: configurable(own('TerminusModule.forRoot'), primitive('TERMINUS:MODULE_OPTIONS'), (invocation) => ({
    global: primitive((versionOf(invocation, name) ?? 8) < 8),
  })),
};
