import type { SourceFile } from '../facts/source-file.js';
import type { Snapshot } from '../source/snapshot.js';
import type { Layout } from './layout.js';
import { Symbols } from './symbols.js';

const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;
const NEVER_SOURCE = /(^|\/)(node_modules|\.git|\.yarn|\.next|\.angular|\.nx)\/|\.min\.js$/;
const TEST_FILE = /[.-](spec|test|e2e|e2e-ee|stories|cy)\.[cm]?[jt]sx?$|(^|\/)__(test|mock|fixture)s?__\//;
const TEST_FOLDER = /(^|\/)(tests?|e2e|[\w.-]+-e2e|fixtures)\//;

/** Whether a file is analysed at all. Files that are tests by name are not: no app loads them. */
export function isSourcePath(path: string): boolean {
  return SOURCE_EXTENSION.test(path) && !NEVER_SOURCE.test(path) && !TEST_FILE.test(path);
}

/** A file in such a folder starts no app, though it counts when an app loads it: `tests` can be a feature's name. */
export function isInTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path);
}

/** One snapshot's source files, linked by their imports. */
export class Program {
  readonly symbols: Symbols;
  private readonly memos = new Map<unknown, unknown>();

  constructor(
    readonly snapshot: Snapshot,
    readonly files: ReadonlyMap<string, SourceFile>,
    readonly layout: Layout,
  ) {
    this.symbols = new Symbols(files, layout);
  }

  /** Builds something from this program once. Models are shared between rules this way. */
  derive<T>(build: (program: Program) => T): T {
    if (!this.memos.has(build)) this.memos.set(build, build(this));
    return this.memos.get(build) as T;
  }

  importedFile(from: SourceFile, specifier: string): SourceFile | undefined {
    const resolution = this.layout.resolve(specifier, from.path);
    return resolution.kind === 'file' ? this.files.get(resolution.path) : undefined;
  }

  importersOf(file: SourceFile): readonly SourceFile[] {
    return this.derive(indexImporters).get(file) ?? [];
  }

  /** The files given, and all that import one of them, however indirectly. */
  withImporters(files: Iterable<SourceFile>): Set<SourceFile> {
    const reached = new Set(files);
    for (const file of reached) for (const importer of this.importersOf(file)) reached.add(importer);
    return reached;
  }
}

function indexImporters(program: Program): Map<SourceFile, SourceFile[]> {
  const importers = new Map<SourceFile, SourceFile[]>();
  for (const file of program.files.values()) {
    for (const { specifier } of file.facts.requests) {
      const imported = program.importedFile(file, specifier);
      if (!imported) continue;
      const list = importers.get(imported);
      if (list) list.push(file);
      else importers.set(imported, [file]);
    }
  }
  return importers;
}

/** Whether a file names a package, or a package of a scope such as `@nestjs`, in an import of its own. */
export function importsPackage(file: SourceFile, name: string): boolean {
  return file.facts.requests.some(({ specifier }) => specifier === name || specifier.startsWith(`${name}/`));
}
