import { posix } from 'node:path';
import type { SourceFile } from '../facts/source-file.js';
import { isRelative } from '../resolve/layout/specifiers.js';
import type { Program } from '../resolve/program.js';
import { folderOf } from '../source/paths.js';

/** A top-level declaration. */
export interface Declared {
  file: SourceFile;
  name: string;
}

/** An import of one of the repository's files. */
interface Precedent {
  from: SourceFile;
  specifier: string;
  to: SourceFile;
}

const EXTENSION = /(\.d)?\.[cm]?[jt]sx?$/;
const MAX_NEIGHBOURS = 40;

function precedentsIn(program: Program, from: SourceFile): Precedent[] {
  return from.facts.requests.flatMap(({ specifier }) => {
    const to = program.importedFile(from, specifier);
    return to ? [{ from, specifier, to }] : [];
  });
}

/** The imports of the files around one, nearest first. */
function precedentsNear(program: Program, from: SourceFile): Precedent[] {
  const root = program.layout.packageRootOf(from.path);
  const near = new Set<SourceFile>();
  for (let folder = folderOf(from.path); near.size < MAX_NEIGHBOURS; folder = folderOf(folder)) {
    for (const file of program.files.values()) {
      if (near.size < MAX_NEIGHBOURS && file.path.startsWith(folder && `${folder}/`)) near.add(file);
    }
    if (folder === root || !folder) break;
  }
  return [...near].flatMap((file) => precedentsIn(program, file));
}

/** The name under which a file exports a declaration, as a value. */
export function exportedAs(program: Program, exporter: SourceFile, { file, name }: Declared): string | undefined {
  const own = file.facts.exports.filter(({ local, typeOnly }) => local === name && !typeOnly);
  return [...own.map(({ exported }) => exported), name].find((exported) => {
    const target = program.symbols.exportOf(exporter, exported);
    const isValue = !target?.hops.some(({ request, binding }) => binding?.typeOnly ?? request.typeOnly);
    return target?.kind === 'declared' && target.file === file && target.name === name && isValue;
  });
}

/**
 * How `from` would write an import of a declaration. Undefined when it has no accepted way to reach it.
 * `direct` rules out barrels.
 */
export function specifierFor(
  program: Program,
  from: SourceFile,
  declared: Declared,
  { direct = false }: { direct?: boolean } = {},
): string | undefined {
  const { layout } = program;
  const supplies = (specifier: string): boolean => {
    const file = program.importedFile(from, specifier);
    return file !== undefined && file !== from && exportedAs(program, file, declared) !== undefined;
  };
  const own = precedentsIn(program, from);
  const existing = own.find(({ specifier, to }) => to === declared.file && supplies(specifier));
  if (existing) return existing.specifier;

  const precedents = [...own, ...precedentsNear(program, from)];
  const suffix = suffixFor(program, from, declared.file, precedents);
  const aliased = precedents.filter(({ specifier }) => !isRelative(specifier));
  const derived = aliased.map((precedent) => throughAlias(precedent, declared.file));
  const isInside = (specifier: string): boolean =>
    from.path.startsWith(`${folderOf(program.importedFile(from, specifier)?.path ?? '')}/`);
  // A barrel above the importing file most likely exports that file too, and would close a cycle.
  const usable = (specifier: string): boolean =>
    supplies(specifier) &&
    (program.importedFile(from, specifier) === declared.file || !(direct || isInside(specifier)));
  const alias = [...aliasesInUse(program, declared), ...new Set(derived.flatMap((one) => one ?? []))].find(usable);

  const relative = relativeSpecifier(from, declared.file, suffix);
  const root = layout.packageRootOf(declared.file.path);
  if (root !== layout.packageRootOf(from.path)) {
    const crosses = precedents.some(
      ({ specifier, to }) => isRelative(specifier) && layout.packageRootOf(to.path) === root,
    );
    return alias ?? (crosses && supplies(relative) ? relative : undefined);
  }
  if (alias && prefersAlias(climb(from, declared.file), own, precedents)) return alias;
  return supplies(relative) ? relative : alias;
}

/** The specifiers, other than relative ones, through which a declaration is imported, commonest first. */
function aliasesInUse(program: Program, { file, name }: Declared): string[] {
  const counts = new Map<string, number>();
  const exporters = new Set([file]);
  for (const exporter of exporters) {
    for (const importer of program.importersOf(exporter)) {
      for (const { kind, specifier, bindings } of importer.facts.requests) {
        if (program.importedFile(importer, specifier) !== exporter) continue;
        if (kind === 'star' || kind === 'reexport') exporters.add(importer);
        const weight = bindings.some(({ local }) => local === name) ? program.files.size : 1;
        if (!isRelative(specifier)) counts.set(specifier, (counts.get(specifier) ?? 0) + weight);
      }
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([specifier]) => specifier);
}

/** Guesses from `@app/a/b`, which leads to src/a/b.ts, that src/c.ts is `@app/c`. */
function throughAlias({ specifier, to }: Precedent, target: SourceFile): string | undefined {
  const written = specifier.replace(EXTENSION, '').split('/');
  const actual = to.path.replace(EXTENSION, '').split('/');
  if (actual.at(-1) === 'index' && written.at(-1) !== 'index') actual.pop();
  while (written.length && written.at(-1) === actual.at(-1)) {
    written.pop();
    actual.pop();
  }
  if (!target.path.startsWith(actual.map((part) => `${part}/`).join(''))) return undefined;
  const rest = target.path.replace(EXTENSION, '').split('/').slice(actual.length);
  return [...written, ...rest].join('/') + (EXTENSION.exec(specifier)?.[0] ?? '');
}

/** How many folders a relative import goes up. */
function climb(from: SourceFile, to: SourceFile): number {
  return relativeSpecifier(from, to, '').split('../').length - 1;
}

/** Follows the imports that go about as far: the file's own if it has any, or else its neighbours'. */
function prefersAlias(distance: number, own: readonly Precedent[], all: readonly Precedent[]): boolean {
  const alike = ({ from, to }: Precedent): boolean => Math.min(climb(from, to), 2) === Math.min(distance, 2);
  const leaves = ({ from, to }: Precedent): boolean => distance > 0 && climb(from, to) > 0;
  const voters = [own.filter(alike), all.filter(alike), all.filter(leaves)].find(({ length }) => length) ?? [];
  return voters.filter(({ specifier }) => !isRelative(specifier)).length * 2 > voters.length;
}

function suffixFor(program: Program, from: SourceFile, to: SourceFile, precedents: readonly Precedent[]): string {
  const sample = precedents.find(({ specifier }) => isRelative(specifier))?.specifier;
  const extension = posix.extname(to.path);
  if (sample && /\.[cm]?tsx?$/.test(sample)) return extension;
  const isWritten = sample ? EXTENSION.test(sample) : program.layout.settingsOf(from.path).moduleSystem === 'esm';
  return isWritten || /^\.[cm]/.test(extension) ? extension.replace(/tsx?$/, 'js') : '';
}

function relativeSpecifier(from: SourceFile, to: SourceFile, suffix: string): string {
  const path = posix.relative(`/${folderOf(from.path)}`, `/${to.path.replace(EXTENSION, '')}`);
  const specifier = path.startsWith('../') ? path : `./${path}`;
  return suffix ? specifier + suffix : specifier.replace(/(?<!\.)\/index$/, '');
}
