import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import type { KnownRule, Problem, Settings } from './settings.js';
import { type KeyPath, keyName, validate } from './validate.js';

/** A file with any problem gives no settings: half a config could loosen the gate. */
export function parseWirecheckFile(
  file: string,
  text: string,
  rules: readonly KnownRule[],
): { settings: Settings; problems: Problem[] } {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(lineCounter.linePos(offset).line, 1);
  const invalid = (offset: number, reason: string): ReturnType<typeof parseWirecheckFile> => ({
    settings: {},
    problems: [{ file, line: lineAt(offset), key: '', message: `Invalid YAML: ${reason}.` }],
  });

  let document: Document;
  let data: unknown;
  try {
    // The parser would read a file with CR line endings as one line, and so as one comment.
    document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), { lineCounter, prettyErrors: false, logLevel: 'error' });
    const [error] = document.errors;
    if (error?.code === 'MULTIPLE_DOCS') return invalid(error.pos[0], 'the file holds more than one document');
    if (error) return invalid(error.pos[0], error.message);
    data = document.toJS() ?? {};
  } catch (error) {
    // An unquoted glob such as *.ts reads as an alias to nothing.
    const hint = /alias/i.test(`${error}`) ? '. Put quotes around a glob that starts with *' : '';
    return invalid(
      Math.max(text.search(/(?<=[-:[,] *)\*/), 0),
      `${error instanceof Error ? error.message : error}${hint}`,
    );
  }

  const { settings, issues } = validate(data, rules);
  const problems = issues
    .map(({ path, message }) => ({ file, line: lineAt(offsetOf(document, path)), key: keyName(path), message }))
    .sort((a, b) => a.line - b.line);
  return { settings: problems.length > 0 ? {} : settings, problems };
}

function offsetOf(document: Document, path: KeyPath): number {
  if (path.length === 0) return 0;
  const parent = document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && `${key.value}` === path.at(-1))?.key
    : document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}
