import type { BareRepository } from './bare-repository.js';

export type Side = 'LEFT' | 'RIGHT';
export type Hunk = Record<Side, { start: number; count: number }>;

export interface ChangedFile {
  filename: string;
  previous_filename?: string;
  status: string;
  sha: string;
  additions: number;
  deletions: number;
  changes: number;
  /** Absent for binary and very large changes. */
  patch?: string;
}

const STATUS: Record<string, string> = { A: 'added', D: 'removed', M: 'modified', R: 'renamed', T: 'changed' };
const MAX_PATCH_LINES = 20_000;

export function changedFiles(git: BareRepository, from: string, to: string): ChangedFile[] {
  const fields = git.run(['diff', '-M', '--raw', '--no-abbrev', '-z', from, to]).split('\0');
  const sections = git
    .run(['diff', '-M', from, to])
    .split(/^diff --git /m)
    .slice(1);
  const files: ChangedFile[] = [];
  let section = 0;
  for (let at = 0; at < fields.length - 1; ) {
    const [, , , sha = '', code = ''] = (fields[at++] ?? '').split(' ');
    const previous = code.startsWith('R') ? fields[at++] : undefined;
    // Git prints a change of type as a deletion and then an addition.
    if (code === 'T') section++;
    const text = sections[section++] ?? '';
    const start = text.search(/^@@ /m);
    const patch = start < 0 ? '' : text.slice(start).replace(/\n$/, '');
    const additions = patch.match(/^\+/gm)?.length ?? 0;
    const deletions = patch.match(/^-/gm)?.length ?? 0;
    files.push({
      filename: fields[at++] ?? '',
      previous_filename: previous,
      status: STATUS[code.charAt(0)] ?? 'modified',
      sha,
      additions,
      deletions,
      changes: additions + deletions,
      patch: patch && additions + deletions <= MAX_PATCH_LINES ? patch : undefined,
    });
  }
  return files;
}

export function hunksOf(patch = ''): Hunk[] {
  return [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))? @@/gm)].map((match) => ({
    LEFT: { start: Number(match[1]), count: Number(match[2] ?? 1) },
    RIGHT: { start: Number(match[3]), count: Number(match[4] ?? 1) },
  }));
}

export function hunkAt(hunks: Hunk[], side: Side, line: number): Hunk | undefined {
  return hunks.find(({ [side]: range }) => line >= range.start && line < range.start + range.count);
}

/** How far a range of lines moved between two commits, or undefined if it was edited. */
export function shiftOf(
  git: BareRepository,
  from: string,
  to: string,
  range: { path: string; first: number; last: number },
): number | undefined {
  let shift = 0;
  for (const { LEFT, RIGHT } of hunksOf(git.run(['diff', '-U0', '--no-renames', from, to, '--', range.path]))) {
    const lastTouched = LEFT.start + Math.max(LEFT.count - 1, 0);
    if (lastTouched < range.first) shift += RIGHT.count - LEFT.count;
    else if (LEFT.start + (LEFT.count === 0 ? 1 : 0) <= range.last) return undefined;
  }
  return shift;
}
