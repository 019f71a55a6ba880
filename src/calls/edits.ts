import type { SourceFile } from '../facts/source-file.js';
import type { Span } from '../facts/syntax.js';
import type { Program } from '../resolve/program.js';
import { callGraphOf } from './call-graph.js';
import { type Callable, isInitialiser } from './callables.js';

/** How one file differs on the other side of a change. White space does not count. */
export interface FileEdit {
  file: SourceFile;
  other: SourceFile | undefined;
  /** The callables whose text differs, each with what it is on the other side. */
  edited: { callable: Callable; other: Callable | undefined }[];
  /** Whether anything differs besides the bodies of callables. */
  reshaped: boolean;
}

function newTexts(): Map<string, string> {
  return new Map();
}

/** Reading files one by one would start git for each. */
function loadTexts(program: Program, paths: readonly string[]): Map<string, string> {
  const texts = program.derive(newTexts);
  const missing = paths.filter((path) => !texts.has(path) && program.files.has(path));
  for (const [path, content] of missing.length > 0 ? program.snapshot.readMany(missing) : []) {
    texts.set(path, 'text' in content ? content.text : '');
  }
  return texts;
}

/** The text of a span, without what a formatter changes. */
export function codeAt(program: Program, { path }: SourceFile, { pos, end }: Span): string {
  return (loadTexts(program, [path]).get(path) ?? '')
    .slice(pos, end)
    .replace(/[\s;]|,(?=\s*[)\]}])/g, '')
    .replaceAll('"', "'");
}

/** The files of one side that the other has changed or lacks. It reads no function body. */
export function editsIn(side: Program, otherSide: Program, otherPathOf: (path: string) => string): FileEdit[] {
  const paths = changedPaths(side, otherSide);
  loadTexts(side, paths);
  loadTexts(otherSide, changedPaths(otherSide, side));
  return paths.map((path): FileEdit => {
    const file = side.fileAt(path);
    const other = otherSide.files.get(otherPathOf(path));
    const callables = callGraphOf(side).callablesIn(file);
    const others = other ? callGraphOf(otherSide).callablesIn(other) : [];
    const keyOf = (callable: Callable): string =>
      `${callable.label} ${callable.static} ${'role' in callable.span && callable.span.role}`;
    const twins = new Map(others.map((callable) => [keyOf(callable), callable]));
    const edited = callables
      .map((callable) => ({ callable, other: twins.get(keyOf(callable)) }))
      .filter(
        ({ callable, other: twin }) =>
          !twin || codeAt(side, file, callable.span) !== codeAt(otherSide, twin.file, twin.span),
      );
    const reshaped = other?.path !== file.path || shapeOf(side, file, callables) !== shapeOf(otherSide, other, others);
    return { file, other, edited, reshaped };
  });
}

function changedPaths(side: Program, otherSide: Program): string[] {
  return [...side.files.keys()].filter((path) => side.snapshot.files.get(path) !== otherSide.snapshot.files.get(path));
}

/** The text around the bodies. Constructors and initialisers are kept, since they say what the properties hold. */
function shapeOf(program: Program, file: SourceFile, callables: readonly Callable[]): string {
  let pos = 0;
  let shape = '';
  for (const callable of callables.toSorted((a, b) => a.node.pos - b.node.pos)) {
    const { node, name } = callable;
    if (name === 'constructor' || isInitialiser(callable)) continue;
    const end = node.parameters.at(-1)?.end ?? node.pos;
    shape += codeAt(program, file, { pos, end }) + JSON.stringify([node.async, node.returnType]);
    pos = node.end;
  }
  return shape + codeAt(program, file, { pos, end: Number.POSITIVE_INFINITY });
}
