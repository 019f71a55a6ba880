import { TOO_LARGE } from '../source/limits.js';
import type { Snapshot } from '../source/snapshot.js';
import { BoundedMap } from './bounded-map.js';
import { emptyFacts } from './empty-facts.js';
import { encodeEntry, isWhole } from './encoding/entry.js';
import type { FileFacts, FunctionBodies } from './file-facts.js';
import { MAX_DECODED_BODIES_BYTES, MAX_STORED_FACTS_BYTES } from './limits.js';
import type { BlobFacts, SourceFile } from './source-file.js';
import { LoadedFile, StoredBlob } from './stored-blob.js';
import { syntaxKindOf } from './syntax-kind.js';

/** Part of every cache key. Raise it when the same text would be stored as different bytes, or the size limit changes. */
export const EXTRACTOR_VERSION = 4;

/** Keeps serialised facts between runs. It may forget an entry, but must never return an altered one. */
export interface FactsCache {
  get(key: string): Uint8Array | undefined;
  set(key: string, entry: Uint8Array): void;
}

/** Told how many of the files that no cache held have been read. */
export type OnParsed = (done: number, total: number) => void;

/** Gives the facts of files, parsing each blob once however many snapshots and paths hold it. */
export class FactsStore {
  private readonly blobs: BoundedMap<string, BlobFacts>;
  private readonly decodedBodies = new BoundedMap<Uint8Array, FunctionBodies>(MAX_DECODED_BODIES_BYTES);
  private parseCount = 0;

  constructor(
    private readonly cache?: FactsCache,
    capacityInBytes: number = MAX_STORED_FACTS_BYTES,
  ) {
    this.blobs = new BoundedMap(capacityInBytes);
  }

  /** How many files have been parsed so far. */
  get parsed(): number {
    return this.parseCount;
  }

  /** The result is in the order of `paths`, and leaves out those that the snapshot does not have. */
  async load(snapshot: Snapshot, paths: readonly string[], onParsed?: OnParsed): Promise<Map<string, SourceFile>> {
    const found = new Map<string, BlobFacts>();
    const missing = new Map<string, string>();
    for (const path of paths) {
      const blobId = snapshot.files.get(path);
      if (blobId === undefined) continue;
      const blob = this.known(path, blobId);
      if (blob) found.set(path, blob);
      else missing.set(path, keyOf(path, blobId));
    }

    const cached = found.size;
    for (const [path, content] of missing.size > 0 ? snapshot.readMany([...missing.keys()]) : []) {
      const key = missing.get(path);
      if (key === undefined) continue;
      if (content === TOO_LARGE) found.set(path, this.keep(key, emptyFacts(TOO_LARGE.unreadable), []));
      // Other reasons depend on the moment and not on the blob, so they are not remembered.
      else if ('unreadable' in content) found.set(path, { facts: emptyFacts(content.unreadable), bodies: () => [] });
      else found.set(path, await this.parse(key, path, content.text));
      onParsed?.(found.size - cached, missing.size);
    }

    const files = new Map<string, SourceFile>();
    for (const path of paths) {
      const blob = found.get(path);
      if (blob) files.set(path, new LoadedFile(path, blob));
    }
    return files;
  }

  /** The facts of a blob that was parsed before, if they are still kept. */
  known(path: string, blobId: string): BlobFacts | undefined {
    const key = keyOf(path, blobId);
    return this.blobs.get(key) ?? this.fromCache(key);
  }

  private fromCache(key: string): BlobFacts | undefined {
    const entry = this.cache?.get(key);
    return entry && isWhole(entry) ? this.remember(key, entry) : undefined;
  }

  private async parse(key: string, path: string, text: string): Promise<BlobFacts> {
    extractor ??= import('./extract/extract-facts.js');
    const { extractFacts } = await extractor;
    // Another path, or a load running beside this one, may have brought the same blob.
    const known = this.blobs.get(key);
    if (known) return known;
    const { facts, bodies } = extractFacts(path, text);
    this.parseCount++;
    return this.keep(key, facts, bodies);
  }

  private keep(key: string, facts: FileFacts, bodies: FunctionBodies): BlobFacts {
    const entry = encodeEntry(facts, bodies);
    this.cache?.set(key, entry);
    return this.remember(key, entry);
  }

  /** Fresh facts are decoded too: the parser's strings are slices that would keep each file's whole text alive. */
  private remember(key: string, entry: Uint8Array): BlobFacts {
    const blob = new StoredBlob(entry, this.decodedBodies);
    this.blobs.set(key, blob, entry.byteLength);
    return blob;
  }
}

let extractor: Promise<typeof import('./extract/extract-facts.js')> | undefined;

function keyOf(path: string, blobId: string): string {
  return `${blobId}:${syntaxKindOf(path)}:${EXTRACTOR_VERSION}`;
}
