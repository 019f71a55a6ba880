import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { mentionsOf } from '../shared/mentions.js';
import { allNestClasses, classSite, named } from '../shared/nest-classes.js';
import { mayBeUsedUnseen, registrationsOf } from '../shared/registrations.js';

export const noOrphanModules: ProjectRule = {
  id: 'performance/no-orphan-modules',
  severity: 'info',
  description: 'No app starts a module, and nothing imports it.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const { type, kind } of allNestClasses(program)) {
      if (kind !== 'module' || registrationsOf(program, type).length) continue;
      if (mayBeUsedUnseen(program, type) || mentionsOf(program, type).length) continue;
      yield {
        at: classSite(type),
        subject: [named(type)],
        message: `No app starts ${type.name} and no module imports it, so Nest never loads it.`,
        help: 'Import it where it is needed, or delete it.',
        blame: ({ base }) => ({
          suspects: registrationsOf(base, type).flatMap(({ provider }) => provider.host.loadedBy?.sites ?? []),
        }),
      };
    }
  },
};
