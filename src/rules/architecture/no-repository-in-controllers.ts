import type { LinkedRule } from '../rule.js';
import { nestClassesIn } from '../shared/nest-classes.js';
import { reportAccess } from './shared/data-access.js';

export const noRepositoryInControllers: LinkedRule = {
  id: 'architecture/no-repository-in-controllers',
  severity: 'info',
  description: 'A controller injects a repository.',
  scope: 'linked',
  check: ({ file }, program) =>
    nestClassesIn(program, file)
      .filter(({ kind }) => kind === 'controller')
      .flatMap((controller) =>
        reportAccess(controller, 'repository', (injected) => ({
          message: `${controller.type.name} injects the repository ${injected}, so its routes bypass the rules that services apply to the data.`,
          help: 'Inject a service that uses the repository.',
        })),
      ),
};
