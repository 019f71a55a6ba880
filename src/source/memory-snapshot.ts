import { blobId, blobText } from './blob.js';
import { type Content, createSnapshot, type FileEntry, layeredReader } from './create-snapshot.js';
import { encodeText } from './decode.js';
import type { Snapshot } from './snapshot.js';

const EMPTY = createSnapshot([], [], () => []);

/** A snapshot of the given files. Strings are stored as UTF-8. */
export function memorySnapshot(files: Record<string, string | Uint8Array>): Snapshot {
  return withFiles(
    EMPTY,
    Object.entries(files).map(([path, content]) => [path, Buffer.from(content)]),
  );
}

/** `base` with some files replaced or added. A replaced file keeps its encoding and byte-order mark. */
export function overlaySnapshot(base: Snapshot, texts: ReadonlyMap<string, string>): Snapshot {
  const edited = [...texts].map(([path, text]): [string, Uint8Array] => {
    const before = base.read(path);
    return [path, 'unreadable' in before ? Buffer.from(text) : encodeText({ ...before, text })];
  });
  return withFiles(base, edited);
}

function withFiles(base: Snapshot, added: [path: string, content: Uint8Array][]): Snapshot {
  const ids = new Map(base.files);
  const contents = new Map<string, () => Content>();
  for (const [path, content] of added) {
    ids.set(path, blobId(content));
    contents.set(path, () => blobText(content));
  }
  function* readBase(entries: FileEntry[]): Iterable<Content> {
    for (const [, content] of base.readMany(entries.map(([path]) => path))) yield content;
  }
  const opaque = [...base.opaque].filter((path) => !contents.has(path));
  return createSnapshot([...ids], opaque, layeredReader(contents, readBase));
}
