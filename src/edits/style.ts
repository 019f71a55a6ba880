import { type TS, ts } from '../facts/extract/compiler.js';

/** How a file is written. */
export interface Style {
  newline: string;
  indent: string;
  quote: string;
  semicolon: string;
  /** What stands inside the braces of `{ a }`. */
  padding: string;
  trailingComma: boolean;
  /** The longest line that its formatter is known to allow. */
  width: number;
}

const USUAL_WIDTH = 80;

export function styleOf(source: TS.SourceFile): Style {
  const { text, statements } = source;
  const imports = statements.filter(ts.isImportDeclaration);
  const sample = imports.at(-1) ?? statements.find(ts.isVariableStatement);
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  // A formatter cannot break a lone import, a string or a comment, so their lengths say nothing.
  const breakable = text.split(/\r?\n/).filter((line) => line.includes(', ') && !/^\s*(\/\/|\/?\*|['"`])/.test(line));
  return {
    newline: count(/\r\n/g) * 2 > count(/\n/g) ? '\r\n' : '\n',
    indent: /[{[(]\r?\n([ \t]+)[^\s*]/.exec(text)?.[1] ?? '  ',
    quote: /['"]/.exec(imports.at(-1)?.moduleSpecifier.getText() ?? text)?.[0] ?? "'",
    semicolon: !sample || sample.getText().endsWith(';') ? ';' : '',
    padding: count(/import \{\w/g) > count(/import \{ /g) ? '' : ' ',
    trailingComma: count(/,\r?\n\s*[\]}]/g) >= count(/[\w\]')"]\r?\n\s*(\]|\}\)|\} from)/g),
    width: breakable.reduce((longest, line) => Math.max(longest, line.length), USUAL_WIDTH),
  };
}

export function lineStart(text: string, pos: number): number {
  return pos === 0 ? 0 : text.lastIndexOf('\n', pos - 1) + 1;
}

/** Where a line's ending starts. */
export function lineEnd(text: string, pos: number): number {
  const end = text.indexOf('\n', pos);
  if (end < 0) return text.length;
  return text[end - 1] === '\r' && end > pos ? end - 1 : end;
}

export function indentAt(text: string, pos: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, pos), pos))?.[0] ?? '';
}

export function startsLine(text: string, pos: number): boolean {
  return text.slice(lineStart(text, pos), pos).trim() === '';
}

/** Indents every line but the first. */
export function indented(code: string, indent: string): string {
  return code.replace(/\n(?=.)/g, `\n${indent}`);
}

/** A node's text as if it started at the margin, with plain line feeds. */
export function codeOf(node: TS.Node): string {
  const indent = indentAt(node.getSourceFile().text, node.getStart());
  return node.getText().replaceAll('\r\n', '\n').replaceAll(`\n${indent}`, '\n');
}

/** Where a name belongs among names that are in order. Undefined when they are not. */
export function sortedIndex(names: readonly string[], name: string): number | undefined {
  const orders: ((a: string, b: string) => boolean)[] = [
    (a, b) => a.toLowerCase() <= b.toLowerCase(),
    (a, b) => a <= b,
    (a, b) => a.localeCompare(b, 'en') <= 0,
  ];
  const precedes = orders.find((order) => names.slice(1).every((next, index) => order(names[index] ?? '', next)));
  return precedes ? names.filter((other) => precedes(other, name)).length : undefined;
}
