import type { ClassValue } from '../../evaluate/value.js';
import type { ImportBinding } from '../../facts/file-facts.js';
import { isNamedInBodies, withoutBodies } from '../../facts/names-in-bodies.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { nameTableOf } from '../../resolve/name-table.js';
import type { Program } from '../../resolve/program.js';
import type { Target } from '../../resolve/symbols.js';

/** A place where code reads a class. */
export interface Mention extends Site {
  /** What holds the name. Absent where a whole file is loaded, and any of its exports may be read. */
  parent?: Node;
}

interface ImportIndex {
  /** By the key of the class that they lead to. */
  bindings: Map<string, { file: SourceFile; binding: ImportBinding }[]>;
  /** The `import *`, `import()` and `require()` that reach a class. */
  wholesale: Map<string, Site>;
}

function classKeyOf(target: Target | undefined): string | undefined {
  const declaration = target?.kind === 'declared' && target.declarations.find((one) => one.kind === 'declaration');
  if (target?.kind !== 'declared' || !declaration || declaration.value.kind !== 'class') return undefined;
  return `${target.file.path}:${declaration.value.name ?? 'default'}`;
}

function indexImports(program: Program): ImportIndex {
  const { symbols } = program;
  const index: ImportIndex = { bindings: new Map(), wholesale: new Map() };
  const loadedWhole = new Map<SourceFile, Site>();
  for (const file of program.files.values()) {
    for (const request of file.facts.requests) {
      if (request.kind === 'dynamic' || request.kind === 'require') {
        const loaded = program.importedFile(file, request.specifier);
        if (loaded) loadedWhole.set(loaded, { file, span: request });
      }
      for (const binding of request.kind === 'import' ? request.bindings : []) {
        const target = symbols.lookUp(file, binding.local);
        if (target?.kind === 'namespace') loadedWhole.set(target.file, { file, span: binding });
        const key = classKeyOf(target);
        if (key && !index.bindings.get(key)?.push({ file, binding })) index.bindings.set(key, [{ file, binding }]);
      }
    }
  }
  for (const [file, site] of loadedWhole) {
    for (const name of symbols.exportNames(file).names) {
      const target = symbols.exportOf(file, name);
      if (target?.kind === 'namespace') loadedWhole.set(target.file, site);
      const key = classKeyOf(target);
      if (key) index.wholesale.set(key, site);
    }
  }
  return index;
}

function newCache(): Map<string, Map<string, Mention[]>> {
  return new Map();
}

/** Where a file reads a top-level name. A local that shadows it counts too, which errs towards silence. */
function readsIn(program: Program, file: SourceFile, name: string): Mention[] {
  const isInBodies = isNamedInBodies(file, name);
  const key = `${isInBodies} ${file.path}`;
  const cache = program.derive(newCache);
  let reads = cache.get(key);
  if (!reads) {
    const names = [...nameTableOf(file.facts).locals.keys()];
    const found = new Map(names.map((local): [string, Mention[]] => [local, []]));
    walk(isInBodies ? file : withoutBodies(file), file.facts.statements, (node, ancestors) => {
      if (node.kind === 'identifier') found.get(node.name)?.push({ file, span: node, parent: ancestors.at(-1) });
    });
    reads = found;
    cache.set(key, reads);
  }
  return reads.get(name) ?? [];
}

export function isWithin(inner: Site, { file, span }: Site): boolean {
  return inner.file === file && span.pos <= inner.span.pos && inner.span.end <= span.end;
}

/** Everywhere outside its own body that a top-level class is read as a value. It reads function bodies. */
export function mentionsOf(program: Program, type: ClassValue): Mention[] {
  const { bindings, wholesale } = program.derive(indexImports);
  const own = readsIn(program, type.file, type.name).filter(
    (mention) => !isWithin(mention, { file: type.file, span: type.node }) && !isDefaultExport(mention),
  );
  const imported = (bindings.get(type.key) ?? []).flatMap(({ file, binding }) =>
    binding.usedAsValue ? readsIn(program, file, binding.local) : [],
  );
  const whole = wholesale.get(type.key);
  return [...own, ...imported, ...(whole ? [whole] : [])];
}

function isDefaultExport({ parent }: Mention): boolean {
  return parent?.kind === 'variable' && parent.target.kind === 'identifier' && parent.target.name === 'default';
}

/** The files that import a class, as a value or as a type. */
export function filesImporting(program: Program, type: ClassValue): SourceFile[] {
  return (program.derive(indexImports).bindings.get(type.key) ?? []).map(({ file }) => file);
}

export function isConstructedByHand(program: Program, type: ClassValue): boolean {
  return mentionsOf(program, type).some(({ parent, span }) => parent?.kind === 'new' && parent.callee.pos === span.pos);
}

export function isExtended(program: Program, type: ClassValue): boolean {
  return mentionsOf(program, type).some(({ parent }) => parent?.kind === 'class');
}
