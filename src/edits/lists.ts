import { skipTrivia, type TS, ts } from '../facts/extract/compiler.js';
import type { Span } from '../facts/syntax.js';
import { codeOf, indentAt, indented, lineEnd, lineStart, type Style, startsLine } from './style.js';

/** Entries between brackets, with commas between them. */
export type List = TS.ArrayLiteralExpression | TS.ObjectLiteralExpression | TS.NamedImports | TS.NamedExports;

export type Replacement = Span & { text: string };

/** Code to go before the entry at `index`. */
export interface Addition {
  index: number;
  code: string;
}

export function entriesIn(list: List): TS.NodeArray<TS.Node> {
  return ts.isObjectLiteralExpression(list) ? list.properties : list.elements;
}

function insertion(pos: number, text: string): Replacement {
  return { pos, end: pos, text };
}

function commaAfter(text: string, entry: TS.Node): number | undefined {
  const next = skipTrivia(text, entry.end);
  return text[next] === ',' ? next + 1 : undefined;
}

/** Past the comments that follow on the same line. */
function afterComments(text: string, pos: number): number {
  return ts.getTrailingCommentRanges(text, pos)?.at(-1)?.end ?? pos;
}

export function addEntries(list: List, additions: readonly Addition[], style: Style): Replacement[] {
  const { text } = list.getSourceFile();
  const entries = entriesIn(list);
  const [first] = entries;
  if (!first || outgrowsLine(list, additions, style)) return [layOut(list, additions, style)];
  const indent = indentAt(text, (entries.at(-1) ?? first).getStart());
  const isTall = entries.every((entry) => startsLine(text, entry.getStart()));

  return [...new Set(additions.map(({ index }) => index))].flatMap((index): Replacement[] => {
    const codes = additions.filter((added) => added.index === index).map(({ code }) => indented(code, indent));
    const previous = entries[index - 1];
    if (!isTall) {
      const joined = codes.join(', ');
      return [previous ? insertion(previous.end, `, ${joined}`) : insertion(first.getStart(), `${joined}, `)];
    }
    const lines = codes.map((code) => `\n${indent}${code}`).join(',');
    const comma = previous && commaAfter(text, previous);
    if (previous && comma === undefined) {
      return [insertion(previous.end, ','), insertion(afterComments(text, previous.end), lines)];
    }
    return [insertion(afterComments(text, comma ?? list.getStart() + 1), `${lines},`)];
  });
}

/** Whether a list that has a line to itself, and no comments, would become too long for it. */
function outgrowsLine(list: List, additions: readonly Addition[], { width }: Style): boolean {
  const { text } = list.getSourceFile();
  const owner = ts.isNamedImports(list) ? list.parent.parent : list.parent;
  const standsAlone = ts.isImportDeclaration(owner) || ts.isPropertyAssignment(owner);
  if (!standsAlone || !startsLine(text, owner.getStart()) || /\n|\/[/*]/.test(list.getText())) return false;
  const length = lineEnd(text, list.end) - lineStart(text, list.getStart());
  return (
    additions.some(({ code }) => code.includes('\n')) ||
    additions.reduce((total, { code }) => total + code.length + 2, length) > width
  );
}

/** Writes the inside of a list afresh. Comments in an empty one stay. */
function layOut(list: List, additions: readonly Addition[], style: Style): Replacement {
  const { text } = list.getSourceFile();
  const entries = entriesIn(list);
  const before = (index: number): string[] => additions.filter((one) => one.index === index).map(({ code }) => code);
  const codes = [...entries.flatMap((entry, index) => [...before(index), codeOf(entry)]), ...before(entries.length)];
  const [pos, end] = [list.getStart() + 1, list.end - 1];
  const comments = entries.length ? '' : text.slice(pos, end).trimEnd();
  const fits = !entries.length && !comments && !list.getText().includes('\n') && !outgrowsLine(list, additions, style);
  if (fits && !codes.some((code) => code.includes('\n'))) {
    const padding = ts.isArrayLiteralExpression(list) ? '' : style.padding;
    return { pos, end, text: padding + codes.join(', ') + padding };
  }
  const outer = indentAt(text, list.getStart());
  const inner = outer + style.indent;
  const lines = codes.map((code) => `\n${inner}${indented(code, inner)}`).join(',');
  return { pos, end, text: `${comments}${lines}${style.trailingComma ? ',' : ''}\n${outer}` };
}

export function removeEntry(list: List, entry: TS.Node): Replacement {
  const { text } = list.getSourceFile();
  const entries = entriesIn(list);
  const index = entries.indexOf(entry);
  const [previous, next] = [entries[index - 1], entries[index + 1]];
  const comma = commaAfter(text, entry);
  if (!previous && !next) return { pos: list.getStart() + 1, end: list.end - 1, text: '' };
  if (comma !== undefined && startsLine(text, entry.getStart())) {
    const end = lineEnd(text, comma);
    if (!text.slice(afterComments(text, comma), end).trim()) return removeLines(text, entry.getStart(), end);
  }
  if (next) return { pos: entry.getStart(), end: next.getStart(), text: '' };
  return { pos: previous?.end ?? entry.getStart(), end: entry.end, text: '' };
}

/** Removes a stretch of code, and its lines too if nothing else is on them. */
export function removeLines(text: string, pos: number, end: number): Replacement {
  const isAlone = startsLine(text, pos) && !text.slice(end, lineEnd(text, end)).trim();
  if (!isAlone) return { pos, end, text: '' };
  return { pos: lineStart(text, pos), end: text.indexOf('\n', end) + 1 || text.length, text: '' };
}
