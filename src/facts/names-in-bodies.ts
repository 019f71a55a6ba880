import type { FileFacts } from './file-facts.js';
import type { BlobFacts } from './source-file.js';
import { walk } from './walk.js';

const namesByFile = new WeakMap<FileFacts, Set<string>>();

/**
 * The top-level names that occur in a file's stored bodies. This does not count as reading them: an edit that changes
 * the answer is taken for more than an edit to a body.
 */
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
