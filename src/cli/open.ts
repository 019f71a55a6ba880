import { realpathSync } from 'node:fs';
import { repositoryCacheDirectory } from '../cache/cache-directory.js';
import { openFactsCache } from '../cache/facts-cache.js';
import { openTableCache } from '../cache/table-cache.js';
import { type FactsCache, FactsStore } from '../facts/facts-store.js';
import { isSourcePath } from '../resolve/program.js';
import { folderSnapshot } from '../source/folder-snapshot.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { isBare } from '../source/revisions.js';
import type { Snapshot } from '../source/snapshot.js';
import { SourceError } from '../source/source-error.js';

/** Refuses a tree with no source, since an empty result would pass for a clean one. */
export function openSource(directory: string, revision: string | undefined): Snapshot {
  const snapshot = revision === undefined ? folderSnapshot(directory) : gitSnapshot(directory, revision);
  if (sourcePaths(snapshot).length > 0) return snapshot;
  if (revision !== undefined) throw new SourceError(`Found no source file in ${directory} at ${revision}.`);
  const hint = isBare(directory) ? ' It is a bare repository: name a commit with --rev.' : '';
  throw new SourceError(`Found no source file in ${directory}.${hint}`);
}

export function sourcePaths(snapshot: Snapshot): string[] {
  return [...snapshot.files.keys()].filter((path) => isSourcePath(path) || path.endsWith('.prisma'));
}

/** Runs an analysis with the folder's caches, and saves what it adds to them. */
export async function withStore<Result>(
  directory: string,
  analyse: (store: FactsStore, tableCache: FactsCache | undefined) => Promise<Result>,
): Promise<Result> {
  const folder = repositoryCacheDirectory(realpathSync(directory));
  const [cache, tableCache] = [openFactsCache(folder), openTableCache(folder)];
  try {
    return await analyse(new FactsStore(cache), tableCache);
  } finally {
    cache.flush();
    tableCache?.flush();
  }
}
