import { FactsStore } from '../facts/facts-store.js';
import type { ReviewResult } from '../findings/results.js';
import { review } from '../review/review.js';
import { MISSING } from '../source/git-blobs.js';
import { gitSnapshot } from '../source/git-snapshot.js';
import { TOO_LARGE } from '../source/limits.js';
import type { FetchedChange } from '../source/remote/fetch-change.js';
import type { FileText, Snapshot, Unreadable } from '../source/snapshot.js';

// The entry of the child processes in which reviews run.

export type AnalysisTask = FetchedChange;
export type AnalysisAnswer = { result: ReviewResult } | { error: { name: string; message: string; stack?: string } };

const WARM_REPOSITORIES = 8;
const WARM_BYTES_EACH = 64 * 2 ** 20;

/** By repository, least recently used first. Nothing is shared between repositories. */
const stores = new Map<string, FactsStore>();

function storeFor(repository: string): FactsStore {
  const store = stores.get(repository) ?? new FactsStore(undefined, WARM_BYTES_EACH);
  stores.delete(repository);
  stores.set(repository, store);
  for (const oldest of [...stores.keys()].slice(0, -WARM_REPOSITORIES)) stores.delete(oldest);
  return store;
}

/** The only blobs that the clone lacks are those over the size limit, so that is the reason to give. */
function snapshotOf(repository: string, commit: string): Snapshot {
  const snapshot = gitSnapshot(repository, commit);
  const explained = (content: FileText | Unreadable): FileText | Unreadable =>
    content === MISSING ? TOO_LARGE : content;
  return {
    ...snapshot,
    read: (path: string) => explained(snapshot.read(path)),
    *readMany(paths: readonly string[]) {
      for (const [path, content] of snapshot.readMany(paths)) yield [path, explained(content)];
    },
  };
}

async function analyse({ repository, ...commits }: AnalysisTask): Promise<AnalysisAnswer> {
  try {
    const base = snapshotOf(repository, commits.mergeBase);
    const branch = commits.base === commits.mergeBase ? base : snapshotOf(repository, commits.base);
    return { result: await review(base, snapshotOf(repository, commits.head), storeFor(repository), { branch }) };
  } catch (error) {
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    return { error: { name, message, stack } };
  }
}

process.on('message', async (task: AnalysisTask) => process.send?.(await analyse(task)));
process.on('disconnect', () => process.exit());
