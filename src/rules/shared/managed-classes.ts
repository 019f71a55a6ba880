import { decoratorsOf } from '../../evaluate/decorators.js';
import type { ClassValue } from '../../evaluate/value.js';
import type { Span } from '../../facts/syntax.js';
import { ambientEvaluator, classesIn } from '../../frameworks/nest/declared-modules.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import { nestClassesIn } from './nest-classes.js';

const WORKER = /^@nestjs\/(bull(mq)?:Processor|cqrs:\w+Handler)$/;

/** The file's classes that do an app's work: its Nest classes but for modules, and its queue and CQRS workers. */
export function managedClasses({ file }: FileView, program: Program): ClassValue[] {
  const evaluator = ambientEvaluator(program);
  const classes = nestClassesIn(program, file).flatMap(({ type, kind }) => (kind === 'module' ? [] : [type]));
  const workers = (importsPackage(file, '@nestjs') ? classesIn(evaluator, file) : []).filter((type) =>
    decoratorsOf(evaluator, type).some(({ id }) => WORKER.test(id)),
  );
  return [...new Set([...classes, ...workers])];
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}
