import type { LinkedRule } from '../rule.js';
import { nestClassesIn } from '../shared/nest-classes.js';
import { reportAccess } from './shared/data-access.js';

export const noOrmInControllers: LinkedRule = {
  id: 'architecture/no-orm-in-controllers',
  severity: 'info',
  description: 'A controller injects a database client or model.',
  scope: 'linked',
  check: ({ file }, program) =>
    nestClassesIn(program, file)
      .filter(({ kind }) => kind === 'controller')
      .flatMap((controller) =>
        reportAccess(controller, 'orm', (injected) => ({
          message: `${controller.type.name} reaches the database through ${injected}, which ties its routes to the schema.`,
          help: 'Move the queries to a service or a repository, and inject that.',
        })),
      ),
};
