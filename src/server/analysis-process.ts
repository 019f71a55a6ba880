import { setFlagsFromString } from 'node:v8';
import { type DiskFactsCache, openFactsCache } from '../cache/facts-cache.js';
import { openTableCache } from '../cache/table-cache.js';
import { FactsStore } from '../facts/facts-store.js';
import type { ReviewResult } from '../findings/results.js';
import { review } from '../review/review.js';
import { MISSING } from '../source/git-blobs.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { TOO_LARGE } from '../source/limits.js';
import type { FetchedChange } from '../source/remote/fetch-change.js';
import type { FileText, Snapshot, Unreadable } from '../source/snapshot.js';

// The entry of the child processes in which reviews run.

export type AnalysisTask = FetchedChange & { cacheFolder: string };
export type AnalysisAnswer = { result: ReviewResult } | { error: { name: string; message: string; stack?: string } };

interface Facts {
  store: FactsStore;
  cache: DiskFactsCache;
}

const WARM_REPOSITORIES = 4;

/** By cache folder, least recently used first. Nothing is shared between repositories. */
const warm = new Map<string, Facts>();

function factsIn(cacheFolder: string): Facts {
  const cache = warm.get(cacheFolder)?.cache ?? openFactsCache(cacheFolder);
  const store = warm.get(cacheFolder)?.store ?? new FactsStore(cache);
  warm.delete(cacheFolder);
  warm.set(cacheFolder, { store, cache });
  for (const oldest of [...warm.keys()].slice(0, -WARM_REPOSITORIES)) warm.delete(oldest);
  return { store, cache };
}

/** The only blobs that the clone should lack are those over the size limit. Unlike `TOO_LARGE`, this is not cached. */
const LEFT_OUT: Unreadable = { ...TOO_LARGE };

function snapshotOf(repository: string, commit: string): Snapshot {
  const snapshot = gitSnapshot(repository, commit);
  const explained = (content: FileText | Unreadable): FileText | Unreadable =>
    content === MISSING ? LEFT_OUT : content;
  return {
    ...snapshot,
    read: (path: string) => explained(snapshot.read(path)),
    *readMany(paths: readonly string[]) {
      for (const [path, content] of snapshot.readMany(paths)) yield [path, explained(content)];
    },
  };
}

async function analyse({ repository, cacheFolder, ...commits }: AnalysisTask): Promise<AnalysisAnswer> {
  const { store, cache } = factsIn(cacheFolder);
  const tableCache = openTableCache(cacheFolder);
  try {
    const base = snapshotOf(repository, commits.mergeBase);
    const branch = commits.base === commits.mergeBase ? base : snapshotOf(repository, commits.base);
    return { result: await review(base, snapshotOf(repository, commits.head), store, { branch, tableCache }) };
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { error: { name, message, stack } };
  } finally {
    cache.flush();
    tableCache?.flush();
  }
}

// Left alone, the heap grows to four times what is live before it is collected.
setFlagsFromString('--heap-growing-percent=20');

process.on('message', async (task: AnalysisTask) => process.send?.(await analyse(task)));
process.on('disconnect', () => process.exit());
