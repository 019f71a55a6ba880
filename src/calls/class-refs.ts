import type { ClassValue } from '../evaluate/value.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import type { Program } from '../resolve/program.js';

/** A class as a table holds it. */
export interface ClassRef {
  key: string;
  name: string;
  path: string;
}

export function refTo({ key, name, file }: ClassValue): ClassRef {
  return { key, name, path: file.path };
}

/** Undefined for a class that a function makes, which exists only in the evaluation that ran the function. */
export function topLevelClass(program: Program, { key, path }: ClassRef): ClassValue | undefined {
  return classesIn(ambientEvaluator(program), program.fileAt(path)).find((type) => type.key === key);
}

export function topLevelClasses(program: Program, refs: readonly ClassRef[] = []): ClassValue[] {
  return refs.flatMap((ref) => topLevelClass(program, ref) ?? []);
}
