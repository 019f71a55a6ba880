import { lineageOf } from '../../evaluate/classes.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { mentionsOf } from '../shared/mentions.js';
import { classSite, named } from '../shared/nest-classes.js';
import { type Registration, registryOf } from '../shared/registrations.js';

export const noMissingModuleDecorator: ProjectRule = {
  id: 'correctness/no-missing-module-decorator',
  severity: 'warning',
  description: 'A class is loaded as a module but has no @Module decorator.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const registrations of registryOf(program).built.values()) {
      const bare = registrations.find(isBareModule);
      if (!bare) continue;
      const { type, provider } = bare;
      // `Module({ … })(TheClass)` does what the decorator would.
      const mentions = mentionsOf(program, type);
      if (mentions.some(({ parent }) => parent?.kind === 'call' && parent.callee.kind === 'call')) continue;
      const edge = provider.host.loadedBy;
      yield {
        at: classSite(type),
        subject: [named(type)],
        message: `${edge ? `${edge.from.name} imports` : 'The app starts from'} ${type.name}, which has no @Module() decorator, so it brings no providers, controllers or imports.`,
        help: 'Add @Module(), or import what one of its static methods returns.',
        blame: () => ({ suspects: [classSite(type), ...(edge?.sites ?? [])] }),
      };
    }
  },
};

/** A dynamic module carries its own metadata, and needs no decorator. */
function isBareModule({ app: { evaluator }, provider, type }: Registration): boolean {
  if (provider.role !== 'module' || provider.host.dynamic) return false;
  const { classes, base } = lineageOf(evaluator, type);
  const isUndecorated = classes.every(
    (owner) =>
      decoratorsOf(evaluator, owner).filter(({ id }) => id === '@nestjs/common:Global').length ===
      (owner.node.decorators?.length ?? 0),
  );
  return !base && isUndecorated;
}
