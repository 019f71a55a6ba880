import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { mentionsOf } from '../shared/mentions.js';
import { allNestClasses, classSite, named } from '../shared/nest-classes.js';
import { isRequested, mayBeUsedUnseen, registrationsOf } from '../shared/registrations.js';

/** ORMs load their subscribers by file name. */
const LOADED_BY_GLOB = /^(typeorm|@mikro-orm\/core):/;

export const injectableMustBeProvided: ProjectRule = {
  id: 'correctness/injectable-must-be-provided',
  severity: 'info',
  description: 'An injectable class, resolver or gateway is registered in no module.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const { type, kind, evaluator } of allNestClasses(program)) {
      if (kind === 'module' || kind === 'controller' || type.node.abstract) continue;
      // One that is asked for and missing is a wiring error.
      if (registrationsOf(program, type).length || isRequested(program, type)) continue;
      if (decoratorsOf(evaluator, type).some(({ id }) => LOADED_BY_GLOB.test(id))) continue;
      if (mayBeUsedUnseen(program, type) || mentionsOf(program, type).length) continue;
      yield {
        at: classSite(type),
        subject: [named(type)],
        message: `No module provides ${type.name} and nothing else builds it, so its code never runs.`,
        help: "Add it to a module's providers, or delete it.",
        blame: ({ base }) => ({ suspects: registrationsOf(base, type).flatMap(({ provider }) => provider.sites) }),
      };
    }
  },
};
