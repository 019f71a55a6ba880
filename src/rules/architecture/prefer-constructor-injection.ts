import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { injectionPointsOf, memberName, named, nestClassesIn } from '../shared/nest-classes.js';

export const preferConstructorInjection: LinkedRule = {
  id: 'architecture/prefer-constructor-injection',
  severity: 'info',
  description: 'A dependency is injected into a property, rather than through the constructor.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type, evaluator } of nestClassesIn(program, view.file)) {
      // In a base class, a property spares every subclass from passing the dependency up.
      for (const node of type.node.abstract ? [] : injectionPointsOf(evaluator, type)) {
        if (node.kind !== 'field') continue;
        yield {
          at: view.site(node),
          subject: [named(type), memberName(node)],
          message: `${type.name}.${memberName(node)} is injected as a property, so it is undefined while the constructor runs.`,
          help: 'Make it a constructor parameter.',
        };
      }
    }
  },
};
