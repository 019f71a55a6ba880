import type { Place, Site, SourceFile } from '../facts/source-file.js';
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

export function isTestByName(path: string): boolean {
  return SOURCE_EXTENSION.test(path) && TEST_FILE.test(path);
}

/** A file in such a folder starts no app, though it counts when an app loads it: `tests` can be a feature's name. */
export function isInTestFolder(path: string): boolean {
  return TEST_FOLDER.test(path);
}

/**
 * Plain data about a whole program, which a review stores and reuses while no more has changed than function bodies
 * that it did not read. So `build` reads no file's text, gives positions only as a `Place`, and
 * leaves no `undefined` in a list.
 */
export interface Table<Rows> {
  name: string;
  build(program: Program): Rows;
}

/** One snapshot's source files, linked by their imports. */
export class Program {
  readonly symbols: Symbols;
  /** The rows that are built or recalled, by the table's name. */
  readonly tables = new Map<string, unknown>();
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

  table<Rows>({ name, build }: Table<Rows>): Rows {
    if (!this.tables.has(name)) this.tables.set(name, build(this));
    return this.tables.get(name) as Rows;
  }

  /** For a path that a table gave. */
  fileAt(path: string): SourceFile {
    const file = this.files.get(path);
    if (!file) throw new Error(`${path} is not a source file of this program.`);
    return file;
  }

  siteAt({ path, pos, end }: Place): Site {
    return { file: this.fileAt(path), span: { pos, end } };
  }

  importedFile(from: SourceFile, specifier: string): SourceFile | undefined {
    const resolution = this.layout.resolve(specifier, from.path);
    return resolution.kind === 'file' ? this.files.get(resolution.path) : undefined;
  }

  /** The files in one file's row of a table that lists files by their position. */
  related(table: Table<number[][]>, file: SourceFile): SourceFile[] {
    const { list, positions } = this.derive(listFiles);
    return (this.table(table)[positions.get(file) ?? -1] ?? []).map((position) => list[position] as SourceFile);
  }

  importersOf(file: SourceFile): readonly SourceFile[] {
    return this.related(IMPORTERS, file);
  }

  /** The files given, and all that import one of them, however indirectly. */
  withImporters(files: Iterable<SourceFile>): Set<SourceFile> {
    const reached = new Set(files);
    for (const file of reached) for (const importer of this.importersOf(file)) reached.add(importer);
    return reached;
  }
}

/** For each file, the positions among the files of those that import it. */
export const IMPORTERS: Table<number[][]> = {
  name: 'importers',
  build(program: Program): number[][] {
    const files = [...program.files.values()];
    const importers = new Map<SourceFile | undefined, number[]>(files.map((file) => [file, []]));
    for (const [index, file] of files.entries()) {
      for (const { specifier } of file.facts.requests)
        importers.get(program.importedFile(file, specifier))?.push(index);
    }
    return [...importers.values()];
  },
};

function listFiles({ files }: Program): { list: SourceFile[]; positions: Map<SourceFile, number> } {
  const list = [...files.values()];
  return { list, positions: new Map(list.map((file, position) => [file, position])) };
}

/** Whether a file names a package, or a package of a scope such as `@nestjs`, in an import of its own. */
export function importsPackage(file: SourceFile, name: string): boolean {
  return file.facts.requests.some(({ specifier }) => specifier === name || specifier.startsWith(`${name}/`));
}
