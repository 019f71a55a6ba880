import { parsePatch, type StructuredPatchHunk } from 'diff';
import type { Hunk, PullDiff } from './pull-diff.js';

const MAX_SUGGESTION_LENGTH = 10_000;

/** Replacing head lines `start` to `end` with `lines` has the same effect as the whole patch. */
export interface Suggestion {
  file: string;
  start: number;
  end: number;
  lines: string[];
}

interface Edits {
  removed: Map<number, string>;
  /** By the head line that they go before. */
  inserted: Map<number, string[]>;
}

/** The path that a patch's `b/` header names. */
export function patchedPath(header: string | undefined): string {
  return (header ?? '').replace(/^b\//, '');
}

function editsOf(hunks: StructuredPatchHunk[]): Edits {
  const edits: Edits = { removed: new Map(), inserted: new Map() };
  for (const { oldStart, lines } of hunks) {
    let at = oldStart;
    for (const line of lines) {
      if (line[0] === '+') edits.inserted.set(at, [...(edits.inserted.get(at) ?? []), line.slice(1)]);
      else if (line[0] === '-') edits.removed.set(at++, line.slice(1));
      else if (line[0] !== '\\') at++;
    }
  }
  return edits;
}

function withoutReturn(line: string): string {
  return line.replace(/\r$/, '');
}

function replacedRange({ removed, inserted }: Edits, shown: Hunk['RIGHT']): Omit<Suggestion, 'file'> | undefined {
  let start = Math.min(...removed.keys(), ...inserted.keys());
  let end = Math.max(...removed.keys(), ...[...inserted.keys()].map((before) => before - 1));
  // A bare insertion replaces nothing, so it borrows the line above or, failing that, the line below.
  if (end < start) [start, end] = shown.has(end) ? [end, end] : [start, start];
  if (!shown.has(start) || !shown.has(end)) return undefined;
  const lines: string[] = [];
  for (let at = start; at <= end; at++) {
    const current = shown.get(at) ?? '';
    const expected = removed.get(at);
    // Also true of a file that is not UTF-8, which a suggestion would damage.
    if (/\uFFFD|\uFEFF|\r./.test(current)) return undefined;
    if (expected !== undefined && withoutReturn(expected) !== withoutReturn(current)) return undefined;
    lines.push(...(inserted.get(at) ?? []), ...(expected === undefined ? [current] : []));
  }
  lines.push(...(inserted.get(end + 1) ?? []));
  return lines.join('\n').length > MAX_SUGGESTION_LENGTH ? undefined : { start, end, lines: lines.map(withoutReturn) };
}

/** The patch as a suggestion, if all of it falls within one hunk of the pull request's diff. */
export function toSuggestion(patch: string, diff: PullDiff): Suggestion | undefined {
  const [only, ...others] = parsePatch(patch);
  if (!only || others.length > 0 || only.hunks.length === 0) return undefined;
  const file = patchedPath(only.newFileName);
  const edits = editsOf(only.hunks);
  for (const hunk of diff.get(file) ?? []) {
    const range = replacedRange(edits, hunk.RIGHT);
    if (range) return { file, ...range };
  }
  return undefined;
}
