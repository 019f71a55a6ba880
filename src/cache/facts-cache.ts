import type { FactsCache } from '../facts/facts-store.js';
import { MAX_CACHE_BYTES } from './limits.js';
import { decodePack, encodePack, isIntact, type PackEntry, sealed } from './pack.js';
import { type PackFile, PackFolder } from './pack-folder.js';

const MAX_PACKS = 12;
/** A merge leaves room, so that the next run does not have to merge again. */
const SHARE_KEPT_BY_MERGE = 0.75;
/** New entries are written without waiting for `flush` once they reach this share of the size bound. */
const SHARE_HELD_UNWRITTEN = 0.25;
/** An upper bound on what a pack's index adds to the key of an entry. */
const INDEX_ROW_BYTES = 32;

export interface DiskFactsCache extends FactsCache {
  /** Writes the new entries and frees the memory held. The cache stays usable, and then sees what others wrote. */
  flush(): void;
}

/** A damaged or unwritable folder only ever causes misses. Any number of processes may share one. */
export function openFactsCache(directory: string, maxBytes: number = MAX_CACHE_BYTES): DiskFactsCache {
  return new PackCache(new PackFolder(directory), maxBytes);
}

class PackCache implements DiskFactsCache {
  /** Newest first. */
  private listing: string[] | undefined;
  private readonly opened = new Map<string, Map<string, PackEntry>>();
  /** A pack never changes, so its keys outlast a flush, and a later miss opens no pack again. */
  private readonly keysByPack = new Map<string, Set<string>>();
  private readonly used = new Set<string>();
  private readonly unwritten = new Map<string, PackEntry>();
  private unwrittenBytes = 0;
  private hasFlushed = false;

  constructor(
    private readonly folder: PackFolder,
    private readonly maxBytes: number,
  ) {}

  get(key: string): Uint8Array | undefined {
    const entry = this.unwritten.get(key) ?? this.find(key);
    if (!entry || !isIntact(entry)) return undefined;
    this.used.add(key);
    // An entry keeps its whole pack alive. Most of it is used at first, but later it may be opened for one entry.
    return this.hasFlushed ? Buffer.from(entry.bytes) : entry.bytes;
  }

  set(key: string, entry: Uint8Array): void {
    this.unwritten.set(key, sealed(entry));
    this.used.add(key);
    this.unwrittenBytes += entry.length;
    if (this.unwrittenBytes > this.maxBytes * SHARE_HELD_UNWRITTEN) this.write();
  }

  flush(): void {
    for (const [name, entries] of this.opened) if (entries.size > 0) this.keysByPack.set(name, new Set(entries.keys()));
    for (const name of this.keysByPack.keys()) if (this.listing?.includes(name) === false) this.keysByPack.delete(name);
    this.write();
    this.opened.clear();
    this.listing = undefined;
    this.used.clear();
    this.hasFlushed = true;
  }

  private write(): void {
    if (this.unwritten.size === 0) return;
    const written = this.folder.write(encodePack(this.unwritten));
    this.unwritten.clear();
    this.unwrittenBytes = 0;
    this.listing = undefined;
    if (!written) return;
    const packs = this.folder.list();
    if (packs.length > MAX_PACKS || packs.reduce((sum, { size }) => sum + size, 0) > this.maxBytes) this.merge(packs);
  }

  /** Keeps what this run used, then the newest. Old packs go only once their replacement is in place. */
  private merge(packs: PackFile[]): void {
    const entries = new Map<string, PackEntry>();
    for (const { name } of packs)
      for (const [key, entry] of this.read(name) ?? []) if (!entries.has(key)) entries.set(key, entry);
    const kept = new Map<string, PackEntry>();
    let room = this.maxBytes * SHARE_KEPT_BY_MERGE;
    for (const key of new Set([...this.used, ...entries.keys()])) {
      const entry = entries.get(key);
      if (!entry || !isIntact(entry)) continue;
      const size = entry.bytes.length + key.length + INDEX_ROW_BYTES;
      if (size > room) continue;
      room -= size;
      kept.set(key, entry);
    }
    if (this.folder.write(encodePack(kept))) for (const { name } of packs) this.folder.remove(name);
    this.folder.removeAbandoned();
  }

  /** The newest entry for a key wins. */
  private find(key: string, mayListAgain = true): PackEntry | undefined {
    this.listing ??= this.folder.list().map(({ name }) => name);
    for (const name of this.listing) {
      if (this.keysByPack.get(name)?.has(key) === false) continue;
      const entries = this.opened.get(name) ?? this.read(name);
      this.opened.set(name, entries ?? new Map());
      // A pack that vanishes was merged by another process, into one that a second listing shows.
      if (!entries && mayListAgain) {
        this.listing = undefined;
        return this.find(key, false);
      }
      const entry = entries?.get(key);
      if (entry) return entry;
    }
    return undefined;
  }

  private read(name: string): Map<string, PackEntry> | undefined {
    const pack = this.folder.read(name);
    return pack && new Map(decodePack(pack));
  }
}
