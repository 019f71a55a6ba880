import { blobText } from './blob.js';
import type { Content, FileEntry, Reader } from './create-snapshot.js';
import { gitFailure, tryGit } from './git.js';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import { RecentTexts } from './recent-texts.js';
import type { Unreadable } from './snapshot.js';

const BATCH_BYTES = 16 * 1024 * 1024;
const HEADER_BYTES = 128;
const FEW_BLOBS = 1000;
export const MISSING: Unreadable = { unreadable: 'missing from this clone of the repository' };

const recent = new RecentTexts();

/** Reads files by blob id from a repository's object store. */
export function gitBlobReader(repository: string): Reader {
  return (entries: FileEntry[]): Iterable<Content> => {
    const ids = entries.map(([, id]) => id);
    return ids.length <= FEW_BLOBS ? readFew(repository, ids) : readInBatches(repository, ids);
  };
}

export function isRecent(repository: string, id: string): boolean {
  return recent.get(repository, id) !== undefined;
}

/** A git process costs as much as a hundred blobs, so these are remembered and their sizes are not asked first. */
function* readFew(repository: string, ids: string[]): Iterable<Content> {
  const known = ids.map((id) => recent.get(repository, id));
  const unknown = ids.filter((_, index) => !known[index]);
  const fresh = (readAtOnce(repository, unknown) ?? readInBatches(repository, unknown))[Symbol.iterator]();
  for (const [index, id] of ids.entries()) {
    const content: Content = known[index] ?? fresh.next().value;
    if ('text' in content) recent.set(repository, id, content);
    yield content;
  }
}

/** Undefined when the blobs are too large together, or git gives up at one. */
function readAtOnce(repository: string, ids: string[]): Content[] | undefined {
  if (ids.length <= 1) return ids.map((id) => readOne(repository, id));
  const input = `${ids.join('\n')}\n`;
  const result = tryGit(repository, ['cat-file', '--buffer', '--batch'], { input, maxBytes: BATCH_BYTES });
  if (!result.ok) return undefined;
  const blobs = parseBatch(result.stdout);
  return ids.map((id) => blobs.get(id)).map((blob) => (blob ? blobText(blob) : MISSING));
}

function* readInBatches(repository: string, ids: string[]): Iterable<Content> {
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
