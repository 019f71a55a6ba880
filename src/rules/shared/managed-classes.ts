import type { ClassValue } from '../../evaluate/value.js';
import type { Node, Span } from '../../facts/syntax.js';
import { ambientEvaluator, classesIn } from '../../frameworks/nest/declared-modules.js';
import { handlersOf, inheritedDecoratorsOf } from '../../frameworks/nest/endpoints/handlers.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';

const MANAGED =
  /^@nestjs\/(common:(Injectable|Controller|Catch)|graphql:Resolver|websockets:WebSocketGateway|bull(mq)?:Processor|cqrs:\w+Handler)$/;

/** The file's classes whose instances Nest makes, and the undecorated bases that hold handlers. */
export function managedClasses({ file }: FileView, program: Program): ClassValue[] {
  const isDecorated = (node: Node): boolean => 'decorators' in node && node.decorators !== undefined;
  const hasDecorators = file.facts.statements.some(
    (node) =>
      node.kind === 'declaration' &&
      node.value.kind === 'class' &&
      [node.value, ...node.value.members].some(isDecorated),
  );
  if (!hasDecorators) return [];
  const evaluator = ambientEvaluator(program);
  return classesIn(evaluator, file).filter(
    (type) =>
      inheritedDecoratorsOf(evaluator, type).some(({ id }) => MANAGED.test(id)) ||
      (!type.node.decorators && handlersOf(evaluator, type).length > 0),
  );
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}
