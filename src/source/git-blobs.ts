import { blobText } from './blob.js';
import type { Content, FileEntry, Reader } from './create-snapshot.js';
import { gitFailure, tryGit } from './git.js';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import type { Unreadable } from './snapshot.js';

const BATCH_BYTES = 16 * 1024 * 1024;
const HEADER_BYTES = 128;
export const MISSING: Unreadable = { unreadable: 'missing from this clone of the repository' };

/** Reads files by blob id from a repository's object store. */
export function gitBlobReader(repository: string): Reader {
  return function* (entries: FileEntry[]): Iterable<Content> {
    const ids = entries.map(([, id]) => id);
    if (ids.length <= 1) {
      for (const id of ids) yield readOne(repository, id);
      return;
    }
    const sizes = sizesOf(repository, ids);
    for (const batch of batches(ids, sizes)) {
      const wanted = new Set(batch.filter((id) => isReadable(sizes.get(id))));
      const blobs = readBlobs(repository, [...wanted]);
      for (const id of batch) {
        const blob = blobs.get(id);
        if (blob) yield blobText(blob);
        else yield (sizes.get(id) ?? 0) > MAX_FILE_BYTES ? TOO_LARGE : MISSING;
      }
    }
  };
}

function isReadable(size: number | undefined): size is number {
  return size !== undefined && size <= MAX_FILE_BYTES;
}

/** In a partial clone git exits at a blob that it may not fetch, where it would otherwise say "missing". */
function refusedToFetch(stderr: string): boolean {
  return /promisor remote|lazy fetching disabled/.test(stderr);
}

function readOne(repository: string, id: string): Content {
  const result = tryGit(repository, ['cat-file', '--batch'], {
    input: `${id}\n`,
    maxBytes: MAX_FILE_BYTES + HEADER_BYTES,
  });
  if (result.overflowed) return TOO_LARGE;
  if (!result.ok && !refusedToFetch(result.stderr)) throw gitFailure(repository, result);
  const blob = parseBatch(result.stdout).get(id);
  return blob ? blobText(blob) : MISSING;
}

function sizesOf(repository: string, ids: string[]): Map<string, number> {
  const check = ['cat-file', '--buffer', '--batch-check'];
  let result = tryGit(repository, check, { input: `${ids.join('\n')}\n` });
  if (!result.ok && refusedToFetch(result.stderr)) {
    result = tryGit(repository, [...check, '--batch-all-objects', '--unordered'], { maxBytes: 2 ** 29 - 64 });
  }
  if (!result.ok) throw gitFailure(repository, result);
  const sizes = new Map<string, number>();
  for (const [, id = '', size] of result.stdout.toString().matchAll(/^(\w+) blob (\d+)$/gm))
    sizes.set(id, Number(size));
  return sizes;
}

function* batches(ids: string[], sizes: ReadonlyMap<string, number>): Iterable<string[]> {
  let batch: string[] = [];
  let bytes = 0;
  for (const id of ids) {
    const size = sizes.get(id);
    batch.push(id);
    if (isReadable(size)) bytes += size + HEADER_BYTES;
    if (bytes >= BATCH_BYTES) {
      yield batch;
      batch = [];
      bytes = 0;
    }
  }
  yield batch;
}

function readBlobs(repository: string, ids: string[]): Map<string, Buffer> {
  if (ids.length === 0) return new Map();
  const result = tryGit(repository, ['cat-file', '--buffer', '--batch'], { input: `${ids.join('\n')}\n` });
  if (!result.ok) throw gitFailure(repository, result);
  return parseBatch(result.stdout);
}

/** Each object is `id type size\n`, its bytes and a newline; a missing one is `id missing\n`. */
function parseBatch(output: Buffer): Map<string, Buffer> {
  const blobs = new Map<string, Buffer>();
  let offset = 0;
  for (let end = output.indexOf('\n'); end >= 0; end = output.indexOf('\n', offset)) {
    const [id = '', type, size] = output.toString('latin1', offset, end).split(' ');
    offset = end + 1;
    if (size === undefined) continue;
    if (type === 'blob') blobs.set(id, output.subarray(offset, offset + Number(size)));
    offset += Number(size) + 1;
  }
  return blobs;
}
