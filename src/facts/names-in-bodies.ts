import type { FileFacts } from './file-facts.js';
import { type BlobFacts, noteBodyRead, type SourceFile } from './source-file.js';
import { walk } from './walk.js';

const namesByFile = new WeakMap<FileFacts, Set<string>>();

/** Stands among a file's `bodiesRead` for the names that they hold. */
export const NAMES_ONLY = -1;

/** Whether a top-level name occurs in a file's stored bodies. Most edits to them leave the answer as it is. */
export function isNamedInBodies(file: SourceFile, name: string): boolean {
  noteBodyRead(file, { body: NAMES_ONLY });
  return namesInBodies(file).has(name);
}

export function namesInBodies(file: BlobFacts): ReadonlySet<string> {
  const { facts } = file;
  const known = namesByFile.get(facts);
  if (known) return known;
  const imported = facts.requests.flatMap(({ bindings }) => bindings.map(({ local }) => local));
  const topLevel = new Set([...imported, ...facts.declaredNames]);
  const names = new Set<string>();
  walk(withoutBodies(file), file.bodies().flat(), (node) => {
    if (node.kind === 'identifier' && topLevel.has(node.name)) names.add(node.name);
  });
  namesByFile.set(facts, names);
  return names;
}

/** A walk of this passes over the stored bodies. */
export function withoutBodies({ facts }: BlobFacts): BlobFacts {
  return { facts, bodies: () => [] };
}
