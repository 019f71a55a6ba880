export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';

/** A decoded file. `text` has no byte-order mark and keeps its line endings. */
export interface FileText {
  text: string;
  encoding: Encoding;
  bom: boolean;
}

/** Why a file has no text, as a phrase such as "larger than the 2 MiB file size limit". */
export interface Unreadable {
  unreadable: string;
}

/** An immutable tree of files. Paths are relative to its root and use forward slashes. */
export interface Snapshot {
  /** Path to git blob id for every regular file, in path order. */
  readonly files: ReadonlyMap<string, string>;
  /** Paths whose content is not in the tree: submodules and symbolic links. */
  readonly opaque: ReadonlySet<string>;
  read(path: string): FileText | Unreadable;
  /** Reads many files at the cost of few, holding only a batch in memory at a time. */
  readMany(paths: readonly string[]): Iterable<[path: string, content: FileText | Unreadable]>;
}
