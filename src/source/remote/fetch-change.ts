import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../limits.js';
import { PermanentError } from './errors.js';
import type { Remote } from './git-process.js';
import { PartialClone } from './partial-clone.js';

export interface Change {
  /** A branch name, without `refs/heads/`. */
  baseRef: string;
  /** Compared with instead of the tip of `baseRef`. */
  baseSha?: string;
  headSha: string;
}

export interface FetchedChange {
  /** A bare repository with the trees of these three commits, less the files over the size limit. */
  repository: string;
  /** The tip of the base, whose config judges the change. */
  base: string;
  mergeBase: string;
  head: string;
}

/** The last is git's way to say "everything". */
const DEPTHS = [64, 1024, 16_384, 2 ** 31 - 1];
const BASE = 'refs/wirecheck/base';
const HEAD = 'refs/wirecheck/head';

/**
 * Fetches commits without their files until the merge base is certain, and then the files of just three commits.
 * The head is asked for by id: the base repository has it, from a fork too, even while `refs/pull/N/head` lags.
 */
export async function fetchChange(
  folder: string,
  remote: Remote,
  change: Change,
  signal: AbortSignal,
): Promise<FetchedChange> {
  const head = commitId(change.headSha);
  const base = change.baseSha === undefined ? branchRef(change.baseRef) : commitId(change.baseSha);
  const history = new PartialClone(join(folder, 'history.git'), 'tree:0', remote, signal);
  const files = new PartialClone(join(folder, 'files.git'), `blob:limit=${MAX_FILE_BYTES + 1}`, remote, signal);
  const mergeBase = await findMergeBase(history, base, head);
  if (!mergeBase) throw new PermanentError(`${change.baseRef} and ${head} have no common ancestor.`);
  const commits = { base: await history.git('rev-parse', BASE), mergeBase, head };
  await files.fetch(commits, 1);
  return { repository: files.folder, ...commits };
}

async function findMergeBase(history: PartialClone, base: string, head: string): Promise<string | undefined> {
  for (const depth of DEPTHS) {
    await history.fetch({ base, head }, depth);
    const candidates = (await history.git('merge-base', '--all', BASE, HEAD)).split('\n').filter(Boolean);
    const boundary = await history.boundary();
    if (boundary.size === 0) return candidates[0];
    // A line of history that is cut off before it joins a candidate's may lead to a better one.
    const newer = await history.git('rev-list', BASE, HEAD, '--not', ...candidates);
    if (!newer.split('\n').some((commit) => boundary.has(commit))) return candidates[0];
  }
  return undefined;
}

function commitId(id: string): string {
  if (/^[0-9a-f]{40}$/.test(id)) return id;
  throw new PermanentError(`${JSON.stringify(id)} is not a commit id.`);
}

/** Refuses what git forbids in a ref, since a refspec would read it as syntax. */
function branchRef(name: string): string {
  if (name && !/[^!-~\u0080-\u{10ffff}]|[:*^~?[\\]/u.test(name)) return `refs/heads/${name}`;
  throw new PermanentError(`${JSON.stringify(name)} is not a branch name.`);
}
