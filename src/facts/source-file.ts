import type { FileFacts, FunctionBodies } from './file-facts.js';
import type { FunctionNode, Span, Statement } from './syntax.js';

/** The facts of one blob, shared by every snapshot and path that holds it. */
export interface BlobFacts {
  readonly facts: FileFacts;
  bodies(): FunctionBodies;
}

export interface SourceFile extends BlobFacts {
  readonly path: string;
  /** Set when its text could not be had this time. Its facts then say why. */
  readonly isMissing?: boolean;
  /** The stored bodies that were asked for. An edit to any other cannot alter what was worked out from this file. */
  bodiesRead?: Set<number>;
}

/** A stretch of one file. */
export interface Site {
  readonly file: SourceFile;
  readonly span: Span;
}

/** A site as plain data. */
export interface Place extends Span {
  path: string;
}

export function placeOf({ file, span }: Site): Place {
  return { path: file.path, pos: span.pos, end: span.end };
}

/** Whoever answers from a cache that outlives a program must call this, in place of `bodyOf`. */
export function noteBodyRead(
  file: BlobFacts & Pick<SourceFile, 'bodiesRead'>,
  { body }: Pick<FunctionNode, 'body'>,
): void {
  if (typeof body !== 'number') return;
  file.bodiesRead ??= new Set();
  file.bodiesRead.add(body);
}

export function bodyOf(file: BlobFacts, fn: FunctionNode): Statement[] {
  noteBodyRead(file, fn);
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
