import { type TS, ts } from '../facts/extract/compiler.js';
import type { Site, SourceFile } from '../facts/source-file.js';
import type { Program } from '../resolve/program.js';
import { type Hop, isTypeOnly, type Target } from '../resolve/symbols.js';
import { FileEditor } from './file-editor.js';
import { addImports, type ImportedName, makeValue, removeImport } from './imports.js';
import { freeNamesIn, localsAround, namesBoundIn, nodeAt, referencesIn } from './nodes.js';
import { type Declared, exportedAs, specifierFor } from './specifiers.js';
import { codeOf } from './style.js';
import type { TextEdit } from './text-edits.js';

/** The code is not written in a way that allows an edit. */
class CannotEdit extends Error {}

/** Abandons the draft unless the value is there. */
export function needed<T>(value: T | undefined | false): T {
  if (value === undefined || value === false) throw new CannotEdit();
  return value;
}

/** Edits with a title, or nothing if `write` found that it could not make them. */
export function drafted(program: Program, write: (draft: Draft) => string): { title: string; edits: TextEdit[] }[] {
  try {
    const draft = new Draft(program);
    const title = write(draft);
    const edits = draft.edits();
    return edits.length ? [{ title, edits }] : [];
  } catch (error) {
    if (error instanceof CannotEdit) return [];
    throw error;
  }
}

function newParseCache(): Map<SourceFile, TS.SourceFile> {
  return new Map();
}

export function parsed(program: Program, file: SourceFile): TS.SourceFile {
  const cache = program.derive(newParseCache);
  let source = cache.get(file);
  if (!source) {
    const content = program.snapshot.read(file.path);
    source = ts.createSourceFile(file.path, 'text' in content ? content.text : '', ts.ScriptTarget.Latest, true);
    cache.set(file, source);
  }
  return source;
}

export function nodeOf(program: Program, { file, span }: Site): TS.Node {
  return nodeAt(parsed(program, file), span);
}

/** Where copied code comes from: the program being edited, or an earlier version of it. */
export interface Origin {
  program: Program;
  file: SourceFile;
  /** The path that one of its files has in the program being edited. */
  pathOf(path: string): string;
  /** The code goes back into the function that it came from, whose own names it may use. */
  inPlace?: boolean;
}

/** A change to several files of a program, which brings the imports that its code needs. */
export class Draft {
  private readonly editors = new Map<SourceFile, FileEditor>();
  private readonly imports = new Map<SourceFile, ImportedName[]>();
  private readonly dropped = new Map<SourceFile, Set<string>>();

  constructor(readonly program: Program) {}

  editor(file: SourceFile): FileEditor {
    const editor = this.editors.get(file) ?? new FileEditor(file.path, parsed(this.program, file));
    this.editors.set(file, editor);
    return editor;
  }

  node(site: Site): TS.Node {
    return nodeOf(this.program, site);
  }

  /** The name that a declaration has in a file, imported if need be. */
  nameOf(file: SourceFile, declared: Declared, local = declared.name, specifier?: string): string {
    if (declared.file === file) return declared.name;
    const bound = this.bound(
      file,
      (target) => target.kind === 'declared' && target.file === declared.file && target.name === declared.name,
    );
    if (bound) return bound;
    const exportedBy = (from: string | undefined): string | undefined => {
      const exporter = from === undefined ? undefined : this.program.importedFile(file, from);
      return exporter && exportedAs(this.program, exporter, declared);
    };
    const from = needed(exportedBy(specifier) ? specifier : specifierFor(this.program, file, declared));
    return this.bind(file, { specifier: from, imported: needed(exportedBy(from)), local });
  }

  /** The name that a package's export has in a file, imported if need be. */
  packageName(file: SourceFile, specifier: string, imported: string, local = imported): string {
    const bound = this.bound(file, ({ kind, hops }) => {
      const last = hops.at(-1);
      return kind === 'external' && last?.request.specifier === specifier && last.binding?.imported === imported;
    });
    return bound ?? this.bind(file, { specifier, imported, local });
  }

  /** The text of code from elsewhere, with every name that it uses made to mean the same in `file`. */
  copy(origin: Origin, node: TS.Node, file: SourceFile): string {
    const locals = localsAround(node);
    const isHome = origin.pathOf(origin.file.path) === file.path;
    for (const name of freeNamesIn(node)) {
      const target = origin.program.symbols.lookUp(origin.file, name);
      if (locals.has(name)) needed(origin.inPlace && namesBoundIn(parsed(this.program, file)).has(name));
      else if (target) needed(this.adopt(origin, target, name, file) === name);
      else needed(!this.program.symbols.lookUp(file, name) && (isHome || !name.startsWith('__')));
    }
    needed(origin.inPlace === true || !/\bthis\b/.test(node.getText()));
    return codeOf(node);
  }

  /** Frees a name, so that it can be imported from elsewhere. */
  dropImport(file: SourceFile, local: string): void {
    this.dropped.set(file, new Set([...(this.dropped.get(file) ?? []), local]));
    removeImport(this.editor(file), local);
  }

  /** Drops the imports that only some code, which is being removed, uses. */
  dropImportsOf(file: SourceFile, removed: TS.Node): void {
    const others = referencesIn(removed.getSourceFile()).filter(
      ({ pos, end }) => pos < removed.pos || end > removed.end,
    );
    for (const name of freeNamesIn(removed)) if (!others.some(({ text }) => text === name)) this.dropImport(file, name);
  }

  /** Drops `type` from each import and re-export that a name passes. */
  makeValue(hops: readonly Hop[]): void {
    for (const { file, request, binding } of hops) {
      if (!(binding?.typeOnly ?? request.typeOnly)) continue;
      makeValue(this.editor(file), this.node({ file, span: binding ?? request }));
    }
  }

  edits(): TextEdit[] {
    for (const [file, names] of this.imports) {
      const isPackage = (specifier: string): boolean =>
        this.program.layout.resolve(specifier, file.path).kind === 'package';
      addImports(this.editor(file), names, isPackage);
    }
    return [...this.editors.values()].flatMap((editor) => editor.edits());
  }

  private adopt(origin: Origin, target: Target, local: string, file: SourceFile): string {
    const [first] = target.hops;
    const written = origin.pathOf(origin.file.path) === file.path ? first?.request.specifier : undefined;
    if (target.kind === 'declared') {
      const home = needed(this.program.files.get(origin.pathOf(target.file.path)));
      needed(this.program.symbols.declarationsOf(home).has(target.name));
      return this.nameOf(file, { file: home, name: target.name }, local, written);
    }
    const last = needed(target.hops.at(-1));
    if (target.kind === 'external') {
      return this.packageName(file, last.request.specifier, needed(last.binding).imported, local);
    }
    if (written !== undefined && this.program.symbols.lookUp(file, local)?.kind === target.kind) return local;
    const specifier = needed(written);
    needed(this.program.symbols.moduleOf(file, specifier).kind === target.kind && target.kind !== 'absent');
    return this.bind(file, { specifier, imported: needed(first?.binding).imported, local });
  }

  private bound(file: SourceFile, matches: (target: Target) => boolean): string | undefined {
    for (const { kind, bindings } of file.facts.requests) {
      for (const { local } of kind === 'import' ? bindings : []) {
        const target = this.program.symbols.lookUp(file, local);
        if (!target || !matches(target) || this.dropped.get(file)?.has(local)) continue;
        if (isTypeOnly(target)) this.makeValue(target.hops);
        return local;
      }
    }
    return undefined;
  }

  private bind(file: SourceFile, name: ImportedName): string {
    const { local, specifier } = name;
    const pending = this.imports.get(file) ?? [];
    const twin = pending.find((other) => other.local === local);
    const isFree = !this.program.symbols.lookUp(file, local) || this.dropped.get(file)?.has(local) === true;
    const acceptsImports = /\.[cm]?tsx?$/.test(file.path) || ts.isExternalModule(parsed(this.program, file));
    needed(isFree && acceptsImports && local !== 'default' && (twin ?? name).specifier === specifier);
    if (!twin) this.imports.set(file, [...pending, name]);
    return local;
  }
}
