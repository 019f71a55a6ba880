import { constructorOf, lineageOf } from '../evaluate/classes.js';
import type { ClassValue } from '../evaluate/value.js';
import type { SourceFile } from '../facts/source-file.js';
import { ambientEvaluator, classesIn } from '../frameworks/nest/declared-modules.js';
import { simpleTypeName } from '../frameworks/nest/graph.js';
import { groupBy, groupByEach } from '../resolve/group-by.js';
import { isInTestFolder, type Program, type Table } from '../resolve/program.js';
import { type ClassRef, refTo, topLevelClasses } from './class-refs.js';
import { dottedPath } from './references.js';
import { type NamedType, namedType, typeNamed, withSupertypes } from './types.js';

/** The class, then its ancestors in the repository. */
export function ancestry(program: Program, type: ClassValue): ClassValue[] {
  return lineageOf(ambientEvaluator(program), type).classes;
}

export function isKindOf(program: Program, type: ClassValue, ancestor: ClassValue): boolean {
  return ancestry(program, type).some(({ key }) => key === ancestor.key);
}

interface ClassRow extends ClassRef {
  abstract: boolean;
  /** The keys of its ancestors and contracts. */
  supertypes: string[];
  /** The types of its constructor's parameters and of its fields, as written. */
  holds: string[];
  /** Those of them that are public properties. */
  exposes: string[];
}

/** The top-level classes of the repository. Those in test folders are doubles, and no candidates for anything. */
export const CLASSES: Table<ClassRow[]> = {
  name: 'classes',
  build: (program: Program) =>
    [...program.files.values()]
      .filter(({ path, facts }) => !facts.problem && !isInTestFolder(path))
      .flatMap((file) => classesIn(ambientEvaluator(program), file))
      .map((type) => rowOf(program, type)),
};

function rowOf(program: Program, type: ClassValue): ClassRow {
  const { node } = type;
  const isDerived = node.extends ?? node.implements;
  const supertypes = isDerived ? [...ancestry(program, type).slice(1), ...contractsOf(program, type)] : [];
  const members = [
    ...(constructorOf(node)?.value.parameters ?? []),
    ...node.members.filter((member) => member.kind === 'field'),
  ];
  const exposed = members.filter(({ kind, accessibility, readonly }) =>
    accessibility ? accessibility === 'public' : kind === 'field' || readonly,
  );
  const typesOf = (list: typeof members): string[] => [
    ...new Set(list.flatMap((member) => simpleTypeName(member.type) ?? [])),
  ];
  return {
    ...refTo(type),
    abstract: node.abstract ?? false,
    supertypes: supertypes.map(({ key }) => key),
    holds: typesOf(members),
    exposes: typesOf(exposed),
  };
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

function indexSubtypes(program: Program): Map<string, ClassRow[]> {
  return groupByEach(program.table(CLASSES), ({ supertypes }) => supertypes);
}

function indexImplementations(program: Program): Map<string, ClassRow[]> {
  return groupByEach(program.table(CLASSES), ({ abstract, supertypes }) => (abstract ? [] : supertypes));
}

function indexHolders(program: Program): Map<string, ClassRow[]> {
  return groupByEach(program.table(CLASSES), ({ holds }) => holds);
}

/** The classes that take a dependency, by the name of its type as written. */
export function classesHolding(
  program: Program,
  name: string,
): { file: SourceFile; name: string; isPublic: boolean }[] {
  const rows = program.derive(indexHolders).get(name) ?? [];
  return rows.map((row) => ({ file: program.fileAt(row.path), name: row.name, isPublic: row.exposes.includes(name) }));
}

/** The classes that extend or implement a type, however indirectly, and can be built. */
export function implementationsOf(program: Program, key: string): ClassRef[] {
  return program.derive(indexImplementations).get(key) ?? [];
}

export function subclassesOf(program: Program, type: ClassValue): ClassValue[] {
  return topLevelClasses(program, program.derive(indexSubtypes).get(type.key)).filter((other) =>
    isKindOf(program, other, type),
  );
}

/** `CallService` gives `CallService` and `Call`: a name is cut only where a word or a number starts. */
export function prefixesOf(name: string): string[] {
  return [name, ...[...name.matchAll(/(?<=[a-z])[A-Z\d_]/g)].map(({ index }) => name.slice(0, index))];
}

function indexByFirstWord(program: Program): Map<string, ClassRow[]> {
  return groupBy(program.table(CLASSES), ({ name }) => firstWordOf(name));
}

function firstWordOf(name: string): string {
  const end = name.search(/(?<=[a-z])[A-Z\d_]/);
  return end < 0 ? name : name.slice(0, end);
}

/** The classes of exactly this name or, failing that, those whose names start with it. */
export function classesNamedAfter(program: Program, name: string): ClassRef[] {
  const named = (program.derive(indexByFirstWord).get(firstWordOf(name)) ?? []).filter(
    (type) => !type.abstract && type.name.startsWith(name) && prefixesOf(type.name).includes(name),
  );
  const exact = named.filter((type) => type.name === name);
  return exact.length ? exact : named;
}
