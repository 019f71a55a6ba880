import type { ImportBinding, ModuleRequest } from '../facts/file-facts.js';
import type { SourceFile } from '../facts/source-file.js';
import type { Declaration, Pattern, Statement } from '../facts/syntax.js';
import type { Layout } from './layout.js';
import { type Bound, nameTableOf } from './name-table.js';

/** An import or re-export that a name passes on its way to its declaration. */
export interface Hop {
  file: SourceFile;
  request: ModuleRequest;
  binding?: ImportBinding;
}

type Origin =
  /** One name can have several declarations, such as an interface and a constant. */
  | { kind: 'declared'; file: SourceFile; name: string; declarations: Declaration[] }
  | { kind: 'namespace'; file: SourceFile }
  /** `path` is empty for the package's namespace. */
  | { kind: 'external'; package: string; path: string[] }
  /** `absent`: not in the snapshot. `unreadable`: there, but broken or too large. `data`: JSON and other assets. */
  | { kind: 'absent' | 'unreadable' | 'data'; specifier: string; name: string };

export type Target = Origin & { hops: Hop[] };

const MAX_HOPS = 200;

/** Follows names through imports, aliases and barrels to what declares them. */
export class Symbols {
  private readonly locals = new Map<SourceFile, Map<string, Target | undefined>>();
  private readonly exported = new Map<SourceFile, Map<string, Target | undefined>>();
  private readonly starIndexes = new Map<SourceFile, Map<string, Hop>>();

  constructor(
    private readonly files: ReadonlyMap<string, SourceFile>,
    private readonly layout: Layout,
  ) {}

  /** What a top-level name of a file stands for. Undefined for a global. */
  lookUp(file: SourceFile, name: string): Target | undefined {
    return this.locals.get(file)?.get(name) ?? memoised(this.locals, file, name, () => this.local(file, name, 0));
  }

  exportOf(file: SourceFile, name: string, depth = 0): Target | undefined {
    if (file.facts.problem || depth > MAX_HOPS) return { kind: 'unreadable', specifier: file.path, name, hops: [] };
    return memoised(this.exported, file, name, () => this.findExport(file, name, depth));
  }

  /** Follows `a.b.C` through namespace imports. `rest` is what remains after the last name that could be followed. */
  lookUpPath(file: SourceFile, path: readonly string[]): { target: Target; rest: string[] } | undefined {
    const [first, ...rest] = path;
    const target = first === undefined ? undefined : this.lookUp(file, first);
    return target && this.descend(target, rest);
  }

  descend(start: Target, path: readonly string[]): { target: Target; rest: string[] } {
    let target = start;
    const rest = [...path];
    while (target.kind === 'namespace' && rest[0] !== undefined) {
      const member = this.exportOf(target.file, rest[0]);
      if (!member) break;
      target = { ...member, hops: [...target.hops, ...member.hops] };
      rest.shift();
    }
    if (target.kind !== 'external') return { target, rest };
    return { target: { ...target, path: [...target.path, ...rest] }, rest: [] };
  }

  /** What a specifier loads, as a namespace. */
  moduleOf(from: SourceFile, specifier: string): Target {
    const resolution = this.layout.resolve(specifier, from.path);
    if (resolution.kind === 'package') return { kind: 'external', package: resolution.name, path: [], hops: [] };
    if (resolution.kind === 'absent') return { kind: 'absent', specifier, name: '*', hops: [] };
    const file = this.files.get(resolution.path);
    if (file) return { kind: 'namespace', file, hops: [] };
    const kind = /\.[cm]?[jt]sx?$/.test(resolution.path) ? 'absent' : 'data';
    return { kind, specifier: resolution.path, name: '*', hops: [] };
  }

  /** Every name that a file exports. `open` is set when an `export *` leads to something that cannot be listed. */
  exportNames(file: SourceFile): { names: string[]; open: boolean } {
    const names = new Set<string>();
    let open = false;
    const seen = new Set([file]);
    for (const current of seen) {
      open ||= current.facts.problem !== undefined;
      for (const name of this.ownExportNames(current)) if (current === file || name !== 'default') names.add(name);
      for (const { source } of this.stars(current)) {
        if (source.kind === 'namespace') seen.add(source.file);
        else open = true;
      }
    }
    return { names: [...names], open };
  }

  declarationsOf(file: SourceFile): ReadonlyMap<string, Declaration[]> {
    const table = nameTableOf(file.facts);
    table.declarations ??= declarationsIn(file.facts.statements);
    return table.declarations;
  }

  private local(file: SourceFile, name: string, depth: number): Target | undefined {
    const origin = nameTableOf(file.facts).locals.get(name);
    if (origin === 'declared') {
      return { kind: 'declared', file, name, declarations: this.declarationsOf(file).get(name) ?? [], hops: [] };
    }
    return origin && this.followBinding(file, origin, depth);
  }

  private followBinding(file: SourceFile, { request, binding }: Bound, depth: number): Target {
    return this.follow({ file, request, binding }, binding.imported, depth);
  }

  private follow(hop: Hop, name: string, depth: number): Target {
    const source = this.moduleOf(hop.file, hop.request.specifier);
    const isWhole = source.kind === 'namespace' && source.file.facts.exports.some((entry) => entry.wholeModule);
    if (isWhole && name === '*') return this.follow(hop, 'default', depth);
    if (name === '*') return through(hop, source);
    if (source.kind === 'external') return { kind: 'external', package: source.package, path: [name], hops: [hop] };
    if (source.kind !== 'namespace') return through(hop, { ...source, name });
    const target = this.exportOf(source.file, name, depth + 1);
    return target ? through(hop, target) : { kind: 'absent', specifier: source.file.path, name, hops: [hop] };
  }

  private findExport(file: SourceFile, name: string, depth: number): Target | undefined {
    const own = file.facts.exports.find((entry) => entry.exported === name);
    if (own) return this.local(file, own.local, depth);
    const reexport = nameTableOf(file.facts).reexports?.get(name);
    if (reexport) return this.followBinding(file, reexport, depth);
    if (name === 'default') return undefined;
    const star = this.starIndexOf(file).get(name);
    return star ? this.follow(star, name, depth) : this.guessFromOpenStars(file, name, depth);
  }

  /** A name that no readable file exports can only come from an `export *` of something unreadable. */
  private guessFromOpenStars(file: SourceFile, name: string, depth: number): Target | undefined {
    const guesses = this.stars(file).flatMap(({ hop, source }) => {
      const open = source.kind !== 'namespace' || this.exportNames(source.file).open;
      return open ? [this.follow(hop, name, depth)] : [];
    });
    if (guesses.length <= 1) return guesses[0];
    return (
      guesses.find((guess) => guess.kind === 'unreadable') ?? { kind: 'absent', specifier: file.path, name, hops: [] }
    );
  }

  /** Which `export *` supplies each name: the first that has it without leading back here. */
  private starIndexOf(file: SourceFile): Map<string, Hop> {
    let index = this.starIndexes.get(file);
    if (index) return index;
    index = new Map();
    const seen = new Set([file]);
    for (const { hop, source } of this.stars(file)) {
      const pending = [source];
      for (const next of pending) {
        if (next.kind !== 'namespace' || seen.has(next.file)) continue;
        seen.add(next.file);
        for (const name of this.ownExportNames(next.file)) if (!index.has(name)) index.set(name, hop);
        pending.push(...this.stars(next.file).map((star) => star.source));
      }
    }
    this.starIndexes.set(file, index);
    return index;
  }

  private ownExportNames(file: SourceFile): string[] {
    return [...file.facts.exports.map((entry) => entry.exported), ...(nameTableOf(file.facts).reexports?.keys() ?? [])];
  }

  private stars(file: SourceFile): { hop: Hop; source: Target }[] {
    return file.facts.requests
      .filter((request) => request.kind === 'star')
      .map((request) => ({ hop: { file, request }, source: this.moduleOf(file, request.specifier) }));
  }
}

function through(hop: Hop, target: Target): Target {
  // Unlike a spread, `concat` leaves no spare room in the array, and a large program holds very many of these.
  const hops = [hop].concat(target.hops);
  if (target.kind === 'external') return { kind: 'external', package: target.package, path: target.path, hops };
  if (target.kind !== 'declared') return { ...target, hops };
  return { kind: 'declared', file: target.file, name: target.name, declarations: target.declarations, hops };
}

/** The entry is undefined while it is being computed, which ends a cycle of re-exports. */
function memoised<T>(
  cache: Map<SourceFile, Map<string, T | undefined>>,
  file: SourceFile,
  name: string,
  compute: () => T | undefined,
): T | undefined {
  let entries = cache.get(file);
  if (!entries) {
    entries = new Map();
    cache.set(file, entries);
  }
  const known = entries.get(name);
  if (known !== undefined || entries.has(name)) return known;
  entries.set(name, undefined);
  const result = compute();
  entries.set(name, result);
  return result;
}

export function isDeclaration(statement: Statement): statement is Declaration {
  return statement.kind === 'variable' || 'name' in statement;
}

export function declarationsIn(statements: readonly Statement[]): Map<string, Declaration[]> {
  const declarations = new Map<string, Declaration[]>();
  for (const statement of statements) {
    if (!isDeclaration(statement)) continue;
    for (const name of statement.kind === 'variable' ? namesIn(statement.target) : [statement.name]) {
      if (!declarations.get(name)?.push(statement)) declarations.set(name, [statement]);
    }
  }
  return declarations;
}

export function namesIn(pattern: Pattern): string[] {
  if (pattern.kind === 'identifier') return [pattern.name];
  return pattern.elements.flatMap((element) => (element ? namesIn(element.target) : []));
}

/** The declaration that exists at run time, among those of one name. */
export function valueDeclaration(declarations: readonly Declaration[]): Declaration | undefined {
  return (
    declarations.find(({ kind }) => kind === 'variable' || kind === 'declaration' || kind === 'enum') ??
    declarations.find(
      (declaration) =>
        declaration.kind === 'namespace' &&
        declaration.body.some(({ kind }) => kind !== 'interface' && kind !== 'type-alias'),
    )
  );
}

/** Whether `import type` or `export type` stands anywhere between a name and its declaration. */
export function isTypeOnly(target: Target): boolean {
  return target.hops.some((hop) => hop.binding?.typeOnly ?? hop.request.typeOnly);
}
