import { type BigIntStats, closeSync, constants, lstatSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { blobId, blobText } from './blob.js';
import { type Content, createSnapshot, type FileEntry, layeredReader } from './create-snapshot.js';
import { requireDirectory } from './git.js';
import { gitBlobReader } from './git-blobs.js';
import { MAX_FILE_BYTES, MAX_FILES, TOO_LARGE, tooManyFiles } from './limits.js';
import type { Snapshot, Unreadable } from './snapshot.js';
import { readWorkTree, type WorkTree } from './work-tree.js';

interface DiskFile {
  id: string;
  read(): Content;
}

const SKIPPED_FOLDERS = new Set(['node_modules', '.git']);
const ANALYSED_FILE = /\.([cm]?[jt]sx?|jsonc?|ya?ml|prisma|html)$/;
const MAX_HASHED_ASSET_BYTES = 64 * 1024;

/** The files in a folder as they are now. In a git work tree, those that git ignores are left out. */
export function folderSnapshot(directory: string): Snapshot {
  requireDirectory(directory);
  const tree = readWorkTree(directory);
  const listed = new Set([...(tree?.tracked.keys() ?? []), ...(tree?.untracked ?? [])]);
  // Git lists nothing in a folder that it ignores as a whole, yet the user asked for this one.
  const paths = listed.size > 0 ? [...listed] : walk(directory);
  if (paths.length > MAX_FILES) throw tooManyFiles();

  const files: FileEntry[] = [];
  const opaque = new Set<string>();
  const onDisk = new Map<string, () => Content>();
  const statsOf = linkFreeStats(directory);
  for (const path of paths) {
    const indexed = tree?.tracked.get(path);
    const stats = statsOf(path);
    if (!stats && !indexed?.sparse) continue;
    if (indexed && indexed.kind !== 'file' && (indexed.kind === 'submodule' || !stats || indexed.isUnchanged(stats))) {
      opaque.add(path);
    } else if (indexed && (!stats || indexed.isUnchanged(stats))) {
      files.push([path, indexed.id]);
    } else if (stats?.isFile()) {
      const file = diskFile(join(directory, path), stats, tree, indexed?.id);
      files.push([path, file.id]);
      onDisk.set(path, file.read);
    } else if (stats?.isSymbolicLink() || !indexed) {
      opaque.add(path);
    }
  }
  // Unchanged files come from git, because a checkout may have altered the bytes that their ids stand for.
  return createSnapshot(files, opaque, layeredReader(onDisk, gitBlobReader(directory)));
}

/** Everything but the folders that could be listed. */
function walk(root: string): string[] {
  const paths: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
        if (SKIPPED_FOLDERS.has(entry.name)) continue;
        (entry.isDirectory() ? folders : paths).push(posix.join(folder, entry.name));
      }
    } catch (error) {
      if (folder === '') throw error;
      paths.push(folder);
    }
    if (paths.length > MAX_FILES) throw tooManyFiles();
  }
  return paths;
}

/** `lstat`, for which a path under a symbolic link does not exist. */
function linkFreeStats(root: string): (path: string) => BigIntStats | undefined {
  const realFolders = new Map([['.', true]]);
  function statsOf(path: string): BigIntStats | undefined {
    const parent = posix.dirname(path);
    if (!realFolders.has(parent)) realFolders.set(parent, statsOf(parent)?.isDirectory() ?? false);
    if (!realFolders.get(parent)) return undefined;
    return lstatSync(join(root, path), { bigint: true, throwIfNoEntry: false });
  }
  return statsOf;
}

function diskFile(file: string, stats: BigIntStats, tree: WorkTree | undefined, indexedId?: string): DiskFile {
  const idOf = (bytes: Uint8Array): string => blobId(bytes, tree?.hashAlgorithm);
  const standInId = (): string => idOf(Buffer.from(`\0${file}\0${stats.size}\0${stats.mtimeNs}`));
  const load = (): Buffer | Unreadable => {
    const bytes = readBytes(file);
    if ('unreadable' in bytes || !tree?.normalisesLineEndings || bytes.includes(0)) return bytes;
    return idOf(bytes) === indexedId ? bytes : Buffer.from(bytes.toString('latin1').replaceAll('\r\n', '\n'), 'latin1');
  };
  if (stats.size > MAX_FILE_BYTES) return { id: standInId(), read: () => TOO_LARGE };

  const first = stats.size <= MAX_HASHED_ASSET_BYTES || ANALYSED_FILE.test(file) ? load() : undefined;
  const hashed = first && !('unreadable' in first) ? idOf(first) : undefined;
  return { id: hashed ?? standInId(), read: () => verifiedText(load(), hashed, idOf) };
}

/** Facts are cached by id, so text that no longer has its id must not be handed out. */
function verifiedText(bytes: Buffer | Unreadable, id: string | undefined, idOf: (bytes: Buffer) => string): Content {
  if ('unreadable' in bytes) return bytes;
  return id === undefined || idOf(bytes) === id ? blobText(bytes) : { unreadable: 'changed during the analysis' };
}

function readBytes(file: string): Buffer | Unreadable {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NOFOLLOW);
    return readFileSync(descriptor);
  } catch (error) {
    return { unreadable: `not readable (${error instanceof Error && 'code' in error ? error.code : error})` };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
