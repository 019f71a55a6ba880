import { type TS, ts } from '../facts/extract/compiler.js';
import type { Span } from '../facts/syntax.js';
import { type Addition, addEntries, entriesIn, type List, type Replacement, removeEntry } from './lists.js';
import { indentAt, indented, type Style, sortedIndex, startsLine, styleOf } from './style.js';
import type { TextEdit } from './text-edits.js';

/** Collects changes to one file, in its own style. Code is given with plain line feeds, starting at the margin. */
export class FileEditor {
  readonly style: Style;
  private readonly replacements: Replacement[] = [];
  private readonly additions = new Map<List, Addition[]>();

  constructor(
    readonly path: string,
    readonly source: TS.SourceFile,
  ) {
    this.style = styleOf(source);
  }

  replace({ pos, end }: Span, text: string): void {
    this.replacements.push({ pos, end, text });
  }

  insert(pos: number, text: string): void {
    this.replace({ pos, end: pos }, text);
  }

  replaceNode(node: TS.Node, text: string): void {
    const pos = node.getStart();
    this.replace({ pos, end: node.end }, indented(text, indentAt(this.source.text, pos)));
  }

  isRemoved(node: TS.Node): boolean {
    return this.replacements.some(({ pos, end, text }) => !text && pos <= node.getStart() && node.end <= end);
  }

  wrap(node: TS.Node, before: string, after: string): void {
    this.insert(node.getStart(), before);
    this.insert(node.end, after);
  }

  /** Puts a decorator before a declaration's others: on a line of its own, unless it is a parameter. */
  decorate(node: TS.Node, decorator: string): void {
    const { text } = this.source;
    const pos = node.getStart();
    const ownLine = !ts.isParameter(node) && startsLine(text, pos);
    this.insert(pos, ownLine ? `${decorator}\n${indentAt(text, pos)}` : `${decorator} `);
  }

  /** Without an index, the entry goes where it belongs in a sorted list, and last in any other. */
  add(list: List, code: string, index?: number): void {
    const names = entriesIn(list).map((entry) => entry.getText().replace(/^type /, ''));
    // Imported names are more often sorted than not, so one is evidence enough.
    const evidence = ts.isNamedImports(list) ? 1 : 2;
    const place = index ?? (names.length >= evidence ? sortedIndex(names, code) : undefined) ?? names.length;
    const others = this.additions.get(list) ?? [];
    if (!others.some((other) => other.code === code)) this.additions.set(list, [...others, { index: place, code }]);
  }

  remove(list: List, entry: TS.Node): void {
    this.replacements.push(removeEntry(list, entry));
  }

  quoted(text: string): string {
    const { quote } = this.style;
    const escaped = JSON.stringify(text).slice(1, -1);
    return quote + (quote === '"' ? escaped : escaped.replaceAll("'", "\\'")) + quote;
  }

  edits(): TextEdit[] {
    const added = [...this.additions].flatMap(([list, additions]) => addEntries(list, additions, this.style));
    return [...this.replacements, ...added].map(({ pos, end, text }) => ({
      path: this.path,
      pos,
      end,
      text: text.replace(/\r?\n/g, this.style.newline),
    }));
  }
}
