import type { ClassValue } from '../../evaluate/value.js';
import { handlersOf, hostKindOf } from '../../frameworks/nest/endpoints/handlers.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { isWithin, mentionsOf } from '../shared/mentions.js';
import { allNestClasses, classSite, named } from '../shared/nest-classes.js';
import { isRequested, mayBeUsedUnseen, registrationsOf, registryOf, sharedDepth } from '../shared/registrations.js';
import { lazily } from './repairs/lazily.js';

export const controllerMustBeRegistered: ProjectRule = {
  id: 'correctness/controller-must-be-registered',
  severity: 'warning',
  description: 'No module lists a controller, so its routes are never mounted.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const { type, kind, evaluator } of allNestClasses(program)) {
      if (kind !== 'controller' || type.node.abstract || !hostKindOf(evaluator, type)) continue;
      const providers = registrationsOf(program, type).map(({ provider }) => provider);
      if (providers.some(({ role }) => role === 'controller') || isRequested(program, type)) continue;
      if (!handlersOf(evaluator, type).some((handler) => handler.kind === 'http' || handler.kind === 'message'))
        continue;
      if (mayBeUsedUnseen(program, type)) continue;
      const listings = providers.flatMap(({ sites }) => sites.slice(0, 1));
      if (mentionsOf(program, type).some((mention) => !listings.some((site) => isWithin(mention, site)))) continue;
      const host = providers[0]?.host.name;
      yield {
        at: classSite(type),
        subject: [named(type)],
        message: `${host ? `${host} lists ${type.name} among its providers, not its controllers` : `No module lists ${type.name} among its controllers`}, so none of its routes is mounted.`,
        help: host ? 'Move it to controllers.' : "Add it to a module's controllers, or delete it.",
        blame: ({ base }) => ({
          suspects: [...listings, ...registrationsOf(base, type).flatMap(({ provider }) => provider.sites)],
        }),
        repairs: host
          ? undefined
          : lazily(({ listController }, { program: edited }) =>
              nearestModules(edited, type).flatMap((module) => listController(edited, type, module)),
            ),
      };
    }
  },
};

/** The loaded modules of the nearest folder around a class. */
function nearestModules(program: Program, { file: { path } }: ClassValue): ClassValue[] {
  const around = [...registryOf(program).built.values()]
    .flatMap(([first]) => (first?.provider.role === 'module' ? [first.type] : []))
    .map((type) => ({ type, depth: sharedDepth(type.file.path, path) }))
    .filter(({ type, depth }) => depth === type.file.path.split('/').length - 1);
  const deepest = Math.max(...around.map(({ depth }) => depth));
  return around.filter(({ depth }) => depth === deepest).map(({ type }) => type);
}
