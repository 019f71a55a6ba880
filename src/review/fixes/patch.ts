import { diffLines, FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import type { TextEdit } from '../../edits/text-edits.js';
import type { Snapshot } from '../../source/snapshot.js';

const BOM = '\uFEFF';
const CONTEXT_LINES = 3;

/** A file's text, if a patch, which is UTF-8 text, can carry a change to it. */
export function patchableText(snapshot: Snapshot, path: string): { text: string; mark: string } | undefined {
  const content = snapshot.read(path);
  if ('unreadable' in content || content.encoding !== 'utf-8' || content.text.includes('\0')) return undefined;
  return { text: content.text, mark: content.bom ? BOM : '' };
}

/** A unified diff from one text of a file to another. */
export function patchOf(path: string, before: string, after: string, context: number = CONTEXT_LINES): string {
  const patch = structuredPatch(`a/${path}`, `b/${path}`, before, after, undefined, undefined, {
    context,
  });
  return formatPatch(patch, FILE_HEADERS_ONLY);
}

/** The edits, of whole lines, that turn one text into another. */
export function lineEdits(path: string, before: string, after: string): TextEdit[] {
  const edits: TextEdit[] = [];
  let pos = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
    const end = added ? pos : pos + value.length;
    if (added || removed) edits.push({ path, pos, end, text: added ? value : '' });
    pos = end;
  }
  return edits;
}
