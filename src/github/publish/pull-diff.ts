import type { Anchor } from '../../findings/finding.js';
import type { Client } from '../api/installations.js';

/** GitHub lists no more than this. */
export const MAX_LISTED_FILES = 3000;

/** The lines that a hunk shows of each side, by line number. */
export type Hunk = Record<Anchor['side'], Map<number, string>>;

/** The diff as GitHub shows it, which decides where a comment may go. A file too large to show has no hunks. */
export type PullDiff = Map<string, Hunk[]>;

export function parseHunks(patch: string): Hunk[] {
  const hunks: Hunk[] = [];
  let left = 0;
  let right = 0;
  for (const line of patch.split('\n')) {
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(line);
    if (header) {
      hunks.push({ LEFT: new Map(), RIGHT: new Map() });
      left = Number(header[1]);
      right = Number(header[2]);
    }
    const hunk = hunks.at(-1);
    if (line[0] === '-' || line[0] === ' ') hunk?.LEFT.set(left++, line.slice(1));
    if (line[0] === '+' || line[0] === ' ') hunk?.RIGHT.set(right++, line.slice(1));
  }
  return hunks;
}

export async function fetchPullDiff({ octokit, repo }: Client, pullNumber: number): Promise<PullDiff> {
  const files = await octokit.paginate(octokit.rest.pulls.listFiles, {
    ...repo,
    pull_number: pullNumber,
    per_page: 100,
  });
  return new Map(files.map(({ filename, patch }) => [filename, parseHunks(patch ?? '')]));
}

export function shows(diff: PullDiff, { file, line, side }: Anchor): boolean {
  return diff.get(file)?.some((hunk) => hunk[side].has(line)) ?? false;
}
