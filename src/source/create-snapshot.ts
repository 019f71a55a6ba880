import { MAX_FILES, tooManyFiles } from './limits.js';
import type { FileText, Snapshot, Unreadable } from './snapshot.js';

export type Content = FileText | Unreadable;
export type FileEntry = [path: string, id: string];

/** Reads known files and yields them in the order asked. */
export type Reader = (entries: FileEntry[]) => Iterable<Content>;

const NO_SUCH_FILE: Unreadable = { unreadable: 'not a file in this tree' };

/** What every kind of snapshot shares: path order, the file count limit and the answer for an unknown path. */
export function createSnapshot(entries: FileEntry[], opaque: Iterable<string>, reader: Reader): Snapshot {
  if (entries.length > MAX_FILES) throw tooManyFiles();
  const files = new Map(entries.toSorted(([a], [b]) => (a < b ? -1 : Number(a > b))));

  function* readMany(paths: readonly string[]): Iterable<[string, Content]> {
    const known = paths.flatMap((path): FileEntry[] => {
      const id = files.get(path);
      return id === undefined ? [] : [[path, id]];
    });
    const contents = reader(known)[Symbol.iterator]();
    for (const path of paths) yield [path, files.has(path) ? contents.next().value : NO_SUCH_FILE];
  }

  function read(path: string): Content {
    const [first] = readMany([path]);
    return first?.[1] ?? NO_SUCH_FILE;
  }

  return { files, opaque: new Set(opaque), read, readMany };
}

/** Answers from `own` where it can, and sends the other files to `rest` in one batch. */
export function layeredReader(own: ReadonlyMap<string, () => Content>, rest: Reader): Reader {
  return function* (entries: FileEntry[]): Iterable<Content> {
    const others = rest(entries.filter(([path]) => !own.has(path)))[Symbol.iterator]();
    for (const [path] of entries) yield own.get(path)?.() ?? others.next().value;
  };
}

const MAX_REMEMBERED_CHARACTERS = 32 * 1024 * 1024;

/** The same snapshot, where the first read of any of some files reads them all in one batch and keeps their text. */
export function readingTogether(snapshot: Snapshot, paths: readonly string[]): Snapshot {
  const wanted = new Set(paths);
  let texts: Map<string, Content> | undefined;
  const readAll = (): Map<string, Content> => {
    const read = new Map<string, Content>();
    let size = 0;
    for (const [path, content] of snapshot.readMany(paths)) {
      size += 'text' in content ? content.text.length : 0;
      if (size > MAX_REMEMBERED_CHARACTERS) break;
      read.set(path, content);
    }
    return read;
  };
  return {
    ...snapshot,
    read(path: string): Content {
      if (wanted.has(path)) texts ??= readAll();
      return texts?.get(path) ?? snapshot.read(path);
    },
  };
}
