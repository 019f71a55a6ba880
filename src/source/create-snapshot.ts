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
