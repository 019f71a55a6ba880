import { lineageOf } from '../../evaluate/classes.js';
import { scopeOf } from '../../frameworks/nest/dependencies.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { injectionPointsOf, memberName, type NestClass, nestClassesIn } from '../shared/nest-classes.js';
import { classOfTarget, ownPropertyName, packageIdOf, targetOfName, targetOfType } from '../shared/written-names.js';

export const noServiceLocator: LinkedRule = {
  id: 'architecture/no-service-locator',
  severity: 'info',
  description: 'A class looks up a fixed dependency in ModuleRef, rather than injecting it.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const owner of nestClassesIn(program, view.file)) {
      const { type, evaluator } = owner;
      const locators = locatorsOf(owner);
      for (const call of locators.size ? view.nodes('call') : []) {
        const { callee, args } = call;
        if (callee.kind !== 'member' || call.pos < type.node.pos || call.end > type.node.end) continue;
        const receiver = callee.object.kind === 'identifier' ? callee.object.name : ownPropertyName(callee.object);
        const [token] = args;
        if (!token || !locators.has(receiver) || (callee.key !== 'get' && callee.key !== 'resolve')) continue;
        const target = targetOfName(program, view.file, token);
        // A token that is chosen at run time cannot be injected, nor can a fresh instance of a scoped provider.
        if (!target && token.kind !== 'literal') continue;
        const wanted = classOfTarget(evaluator, target);
        if (callee.key === 'resolve' && wanted && scopeOf(evaluator, wanted) !== 'default') continue;
        yield {
          at: view.site(call),
          message: `${type.name} looks up ${wanted?.name ?? 'a provider'} in ModuleRef. Its constructor does not show that dependency, and Nest does not check it when it builds the class.`,
          help: 'Inject it through the constructor.',
        };
      }
    }
  },
};

/** The names under which a class, or an ancestor, holds `ModuleRef`. */
function locatorsOf({ type, evaluator }: NestClass): Set<string | undefined> {
  const names = lineageOf(evaluator, type).classes.flatMap((owner) =>
    injectionPointsOf(evaluator, owner)
      .filter(
        (node) => packageIdOf(targetOfType(evaluator.program, owner.file, node.type)) === '@nestjs/core:ModuleRef',
      )
      .map(memberName),
  );
  return new Set(names);
}
