import type { FileFacts, FunctionBodies } from './file-facts.js';
import type { FunctionNode, Span, Statement } from './syntax.js';

/** The facts of one blob, shared by every snapshot and path that holds it. */
export interface BlobFacts {
  readonly facts: FileFacts;
  bodies(): FunctionBodies;
}

export interface SourceFile extends BlobFacts {
  readonly path: string;
}

/** A stretch of one file. */
export interface Site {
  readonly file: SourceFile;
  readonly span: Span;
}

export function bodyOf(file: BlobFacts, fn: FunctionNode): Statement[] {
  return (typeof fn.body === 'number' ? file.bodies()[fn.body] : fn.body) ?? [];
}

/** The line, counted from 1, that holds an offset. */
export function lineAt({ facts }: BlobFacts, offset: number): number {
  let end = 0;
  const index = facts.lineLengths.findIndex((length) => {
    end += length;
    return offset < end;
  });
  return index < 0 ? Math.max(facts.lineLengths.length, 1) : index + 1;
}
