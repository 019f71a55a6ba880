import { lineageOf } from '../evaluate/classes.js';
import type { ClassValue } from '../evaluate/value.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import { isInTestFolder, type Program } from '../resolve/program.js';
import { groupByEach } from './group-by.js';
import { dottedPath } from './references.js';
import { type NamedType, namedType, typeNamed, withSupertypes } from './types.js';

/** The class, then its ancestors in the repository. */
export function ancestry(program: Program, type: ClassValue): ClassValue[] {
  return lineageOf(ambientEvaluator(program), type).classes;
}

export function isKindOf(program: Program, type: ClassValue, ancestor: ClassValue): boolean {
  return ancestry(program, type).some(({ key }) => key === ancestor.key);
}

/** The top-level classes of the repository. Those in test folders are doubles, and no candidates for anything. */
export function allClasses(program: Program): ClassValue[] {
  const evaluator = ambientEvaluator(program);
  return [...program.files.values()]
    .filter(({ path, facts }) => !facts.problem && !isInTestFolder(path))
    .flatMap((file) => classesIn(evaluator, file));
}

/** What a class and its ancestors implement, with what those interfaces extend. */
export function contractsOf(program: Program, type: ClassValue): NamedType[] {
  const classes = ancestry(program, type);
  const written = classes.flatMap(({ file, node }) =>
    (node.implements ?? []).flatMap((contract) => namedType(program, file, contract) ?? []),
  );
  const last = classes.at(-1);
  const baseName = dottedPath(last?.node.extends);
  const base = last && baseName && typeNamed(program, last.file, baseName);
  // Extending a package's class, such as `Repository`, does not make a class stand in for every instance of it.
  return withSupertypes(program, base?.origin === 'unseen' ? [...written, base] : written);
}

function indexSubtypes(program: Program): Map<string, ClassValue[]> {
  const derived = program.derive(allClasses).filter(({ node }) => node.extends ?? node.implements);
  return groupByEach(derived, (type) =>
    [...ancestry(program, type).slice(1), ...contractsOf(program, type)].map(({ key }) => key),
  );
}

/** The classes that extend or implement a type, however indirectly, and can be built. */
export function implementationsOf(program: Program, key: string): ClassValue[] {
  return (program.derive(indexSubtypes).get(key) ?? []).filter(({ node }) => !node.abstract);
}

export function subclassesOf(program: Program, type: ClassValue): ClassValue[] {
  return (program.derive(indexSubtypes).get(type.key) ?? []).filter((other) => isKindOf(program, other, type));
}

/** `CallService` gives `CallService` and `Call`: a name is cut only where a word or a number starts. */
export function prefixesOf(name: string): string[] {
  return [name, ...[...name.matchAll(/(?<=[a-z])[A-Z\d_]/g)].map(({ index }) => name.slice(0, index))];
}

function indexPrefixes(program: Program): Map<string, ClassValue[]> {
  const concrete = program.derive(allClasses).filter(({ node }) => !node.abstract);
  return groupByEach(concrete, ({ name }) => prefixesOf(name));
}

/** The classes of exactly this name or, failing that, those whose names start with it. */
export function classesNamedAfter(program: Program, name: string): ClassValue[] {
  const named = program.derive(indexPrefixes).get(name) ?? [];
  const exact = named.filter((type) => type.name === name);
  return exact.length ? exact : named;
}
