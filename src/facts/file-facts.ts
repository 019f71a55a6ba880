import type { Span, Statement } from './syntax.js';

/** What one file says. It depends on nothing but the file's text and its extension. */
export interface FileFacts {
  /** Everything that may load another file, in source order. */
  requests: ModuleRequest[];
  /** Exports of this file's own top-level names, imported ones included. `export =` is exported as `default`. */
  exports: LocalExport[];
  /** Decoded when first read. A pass over every file should rule most of them out by the other fields. */
  statements: Statement[];
  /** The names that the top-level statements declare, each once. */
  declaredNames: string[];
  hasTopLevelClass: boolean;
  /**
   * Top-level names, imported ones included, whose value is changed in place or reassigned, with shadowing respected.
   * A change is an assignment, `++`, `delete`, `Object.assign` or a call such as `push`, `set` or `add`, on the name or
   * on a path under it. The path is cut after its first property: `list`, `Registry.items`. `this.items` in a
   * static member of a top-level class counts as that class's.
   */
  mutations: { atTopLevel: string[]; inFunctions: string[] };
  /** Set when a class is an expression, or is declared in a function, a block or a namespace. */
  hasInnerClass?: true;
  /** Comments that start with `wirecheck-` or `nestjs-doctor-`, without their delimiters. */
  directives: (Span & { text: string })[];
  /** The length of each line, its ending included. Only `\n` ends a line, as in git. */
  lineLengths: number[];
  /** Set when the file has a syntax error or passes a limit. Nothing else in these facts can then be trusted. */
  problem?: { pos: number; reason: string };
}

export interface ModuleRequest extends Span {
  /**
   * `import`: an import declaration, or `import x = require()`, or `const x = require()` at the top of a CommonJS file.
   * `reexport`: `export { a as b } from` or `export * as b from`. `star`: `export * from`.
   * `require`: a `require('x')` call outside any function. `dynamic`: `import('x')`, or `require('x')` in a function.
   */
  kind: 'import' | 'reexport' | 'star' | 'require' | 'dynamic';
  specifier: string;
  /** Empty for a bare import and for the kinds that bind no name. */
  bindings: ImportBinding[];
  /** `import type` or `export type`, on the whole declaration. */
  typeOnly?: true;
  /** `import {} from 'x'`, which the compiler elides, unlike a bare import. */
  emptyClause?: true;
}

export interface ImportBinding extends Span {
  /** An export's name, `default`, or `*` for the namespace. */
  imported: string;
  /** The name in this file; for a `reexport`, the name that it is exported under. */
  local: string;
  /** Set for an inline `type` modifier, and on every binding of a type-only declaration. */
  typeOnly?: true;
  /** Read in an expression, with shadowing respected. Being exported with `export { x }` is not a read. */
  usedAsValue?: true;
}

export interface LocalExport extends Span {
  exported: string;
  local: string;
  typeOnly?: true;
  /** `export =` or `module.exports =`: what `require` returns is this value, not a namespace that holds it. */
  wholeModule?: true;
}

/** The blocks of a file's outermost functions. Most analysis never needs them, so they load on demand. */
export type FunctionBodies = Statement[][];
