import type { Parameter } from '../../facts/syntax.js';
import { dependenciesOf } from '../../frameworks/nest/dependencies.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { isConstructedByHand, isExtended } from '../shared/mentions.js';
import { allNestClasses, memberName, type NestClass, named, parametersOf } from '../shared/nest-classes.js';
import { registrationsOf } from '../shared/registrations.js';

export const requireInjectDecorator: ProjectRule = {
  id: 'correctness/require-inject-decorator',
  severity: 'warning',
  description: 'A constructor parameter has neither a type nor a token, so Nest cannot know what to inject.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    const failing = new Set<unknown>(
      nestModelOf(program).apps.flatMap(({ injections }) =>
        injections.flatMap(({ status, dependency }) => (status === 'missing' ? dependency.site?.span : [])),
      ),
    );
    for (const owner of allNestClasses(program)) {
      const { type } = owner;
      const untyped = tokenlessParameters(owner).filter((node) => !failing.has(node));
      if (!untyped.length) continue;
      const isBuilt = registrationsOf(program, type).length > 0;
      if (!isBuilt && (type.node.abstract || isConstructedByHand(program, type) || isExtended(program, type))) continue;
      for (const node of untyped) {
        yield {
          at: { file: type.file, span: node },
          subject: [named(type), memberName(node)],
          message: `The parameter ${memberName(node)} of ${type.name} has neither a type nor a token, so Nest can never inject it.`,
          help: 'Give it the type of a class, or name a token with @Inject().',
        };
      }
    }
  },
};

/** A default value beside `@Optional()` is a way to let tests pass something else. */
function tokenlessParameters({ type, evaluator }: NestClass): Parameter[] {
  const untyped = parametersOf(type).filter((node) => !node.type);
  if (!untyped.length) return [];
  const dependencies = dependenciesOf(evaluator, type);
  return untyped.filter((node) =>
    dependencies.some(
      ({ site, emitted, optional }) =>
        site?.span === node && emitted?.erased === 'untyped' && !(optional && node.initializer),
    ),
  );
}
