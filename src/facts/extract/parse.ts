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

/** The parser sees a made-up name, so that nothing of a path but its kind can affect the facts. */
export function parse(kind: SyntaxKind, text: string): Parsed {
  try {
    return ts.createSourceFile(`file.${kind}`, text, OPTIONS) as Parsed;
  } catch (error) {
    // The parser keeps state between files, and clears it only at the end of a parse that finishes.
    ts.createSourceFile('file.ts', '', OPTIONS);
    throw error;
  }
}
