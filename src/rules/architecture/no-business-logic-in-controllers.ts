import { bodyOf, type SourceFile } from '../../facts/source-file.js';
import type { If, Method, Node, Statement } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { named, nestClassesIn, ownRoutesOf } from '../shared/nest-classes.js';
import { ownPropertyName } from '../shared/written-names.js';

const TRANSFORMS = new Set<unknown>(['map', 'filter', 'reduce', 'sort', 'flatMap']);

export const noBusinessLogicInControllers: LinkedRule = {
  id: 'architecture/no-business-logic-in-controllers',
  severity: 'info',
  description: 'A route handler branches, loops or reshapes data, which is the work of a service.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type, kind, evaluator } of nestClassesIn(program, view.file)) {
      for (const { name, method } of kind === 'controller' ? ownRoutesOf(evaluator, type) : []) {
        const logic = logicIn(view.file, method);
        if (!logic.length) continue;
        yield {
          at: view.site(method),
          subject: [named(type), name],
          message: `${type.name}.${name} holds logic of its own: ${new Intl.ListFormat('en').format(logic)}.`,
          help: 'Move it to a service, where it can be reused and tested without HTTP.',
        };
      }
    }
  },
};

function logicIn(file: SourceFile, method: Method): string[] {
  const counts = { branches: 0, loops: 0, switches: 0, transforms: 0 };
  walk(file, bodyOf(file, method.value), (node, ancestors) => {
    if (node.kind === 'if' && !continuesChain(node, ancestors.at(-1)) && !onlyThrows([node])) counts.branches++;
    else if (node.kind === 'loop' || node.kind === 'for-of' || node.kind === 'for-in') counts.loops++;
    else if (node.kind === 'switch') counts.switches++;
    else if (node.kind === 'call' && node.callee.kind === 'member' && TRANSFORMS.has(node.callee.key)) {
      // `this.mapper.map(…)` is a call to a collaborator.
      if (!ownPropertyName(node.callee.object)) counts.transforms++;
    }
  });
  const { branches, loops, switches, transforms } = counts;
  return [
    branches > 1 && `${branches} branches`,
    loops > 0 && (loops > 1 ? `${loops} loops` : 'a loop'),
    switches > 0 && 'a switch',
    transforms > 1 && `${transforms} array transformations`,
  ].filter((part) => part !== false);
}

function continuesChain(node: If, parent: Node | undefined): boolean {
  return parent?.kind === 'if' && parent.alternate?.length === 1 && parent.alternate[0] === node;
}

/** Rejecting a request is a controller's job. */
function onlyThrows(statements: readonly Statement[]): boolean {
  return (
    statements.at(-1)?.kind === 'throw' ||
    statements.every((one) => one.kind === 'if' && onlyThrows(one.consequent) && onlyThrows(one.alternate ?? []))
  );
}
