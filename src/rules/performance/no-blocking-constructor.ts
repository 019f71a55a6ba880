import { constructorOf } from '../../evaluate/classes.js';
import { bodyOf } from '../../facts/source-file.js';
import type { Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { literalOf, throughConstants } from '../shared/bindings.js';
import { managedClasses } from '../shared/managed-classes.js';

const FEW_TURNS = 100;

export const noBlockingConstructor: LinkedRule = {
  id: 'performance/no-blocking-constructor',
  severity: 'info',
  description: 'The constructor of a provider or controller loops, and nothing else runs until it ends.',
  scope: 'linked',
  *check(view, program): Iterable<Report> {
    for (const { name, file, node } of managedClasses(view, program)) {
      const method = constructorOf(node);
      if (!method) continue;
      const loops: Node[] = [];
      walk(file, bodyOf(file, method.value), (inner) => {
        if (isOpenLoop(view, inner)) loops.push(inner);
        return inner.kind !== 'function';
      });
      if (loops.length === 0) continue;
      yield {
        at: view.site(method),
        subject: [{ name, file }],
        message: `The constructor of ${name} loops, and nothing else runs until it ends.`,
        help: 'Move the work to onModuleInit, where it can be asynchronous.',
      };
    }
  },
};

/** A loop over a list that is written out, or up to a small number, is over at once. */
function isOpenLoop(view: FileView, node: Node): boolean {
  if (node.kind === 'for-of' || node.kind === 'for-in') {
    return !/^(array|object)$/.test(throughConstants(view, node.iterable).kind);
  }
  if (node.kind !== 'loop') return false;
  const bound =
    node.update &&
    node.test?.kind === 'binary' &&
    node.test.operator.startsWith('<') &&
    literalOf(view, node.test.right);
  return typeof bound !== 'number' || bound > FEW_TURNS;
}
