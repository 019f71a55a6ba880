import type { LinkedRule } from '../rule.js';
import { nestClassesIn } from '../shared/nest-classes.js';
import { accessThrough, reportAccess } from './shared/data-access.js';

/** Classes whose whole job is the database. */
const DATA_LAYER = /(Dao|DAO|Store|Seeder|SeedService|MigrationService|Subscriber|HealthIndicator)$/;

export const noOrmInServices: LinkedRule = {
  id: 'architecture/no-orm-in-services',
  severity: 'info',
  description: 'A service injects a database client or model, rather than a repository class.',
  scope: 'linked',
  check: ({ file }, program) =>
    nestClassesIn(program, file)
      .filter(
        ({ kind, type, evaluator }) =>
          kind === 'injectable' && !DATA_LAYER.test(type.name) && !accessThrough(evaluator, type),
      )
      .flatMap((service) =>
        reportAccess(service, 'orm', (injected) => ({
          message: `${service.type.name} reaches the database through ${injected}, which ties its logic to the ORM.`,
          help: 'Move the queries to a repository class, and inject that.',
        })),
      ),
};
