import { PARSER_NODES_FOR_ANY_FILE, PARSER_NODES_PER_CHARACTER } from '../limits.js';
import type { SyntaxKind } from '../syntax-kind.js';
import { type TS, ts } from './compiler.js';

export interface Parsed extends TS.SourceFile {
  /** Set by the parser, but left out of the compiler's declarations. */
  parseDiagnostics: readonly TS.DiagnosticWithLocation[];
}

const OPTIONS: TS.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

export class ParserWorkError extends Error {}

type NodeConstructor = new (kind: TS.SyntaxKind, pos: number, end: number) => TS.Node;

/** The parser has no way to be cancelled. The hook through which it allocates nodes is the one place to count work. */
const { objectAllocator } = ts as unknown as { objectAllocator: { getNodeConstructor(): unknown } };
const { getNodeConstructor } = objectAllocator;
const CompilerNode = getNodeConstructor() as NodeConstructor;
let nodesLeft = 0;

function countedNode(kind: TS.SyntaxKind, pos: number, end: number): TS.Node {
  if (--nodesLeft < 0) throw new ParserWorkError();
  return new CompilerNode(kind, pos, end);
}

/** The parser sees a made-up name, so that nothing of a path but its kind can affect the facts. */
export function parse(kind: SyntaxKind, text: string): Parsed {
  nodesLeft = PARSER_NODES_FOR_ANY_FILE + PARSER_NODES_PER_CHARACTER * text.length;
  objectAllocator.getNodeConstructor = (): unknown => countedNode;
  try {
    return ts.createSourceFile(`file.${kind}`, text, OPTIONS) as Parsed;
  } catch (error) {
    // The parser keeps state between files, and clears it only at the end of a parse that finishes.
    ts.createSourceFile('file.ts', '', OPTIONS);
    throw error;
  } finally {
    objectAllocator.getNodeConstructor = getNodeConstructor;
  }
}
