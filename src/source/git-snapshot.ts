import { type Content, createSnapshot, type FileEntry, type Reader } from './create-snapshot.js';
import { gitListing, tryGit } from './git.js';
import { gitBlobReader, isRecent } from './git-blobs.js';
import { isFullId, resolveCommit } from './revisions.js';
import type { Snapshot } from './snapshot.js';

/** A review has three trees, and the next push shares two of them. */
const KEPT_SNAPSHOTS = 3;
const LONE_READS_BEFORE_READING_AHEAD = 12;
const FILES_READ_AHEAD = 100;

/** By commit and repository, least recently used first. */
const kept = new Map<string, Snapshot>();

/** The tree of a commit. When `repository` is a subfolder of a work tree, that folder is the snapshot's root. */
export function gitSnapshot(repository: string, revision: string): Snapshot {
  const commit = isFullId(revision) ? revision : resolveCommit(repository, revision);
  const key = `${commit} ${repository}`;
  const snapshot = kept.get(key) ?? readTree(repository, commit);
  kept.delete(key);
  kept.set(key, snapshot);
  for (const oldest of [...kept.keys()].slice(0, -KEPT_SNAPSHOTS)) kept.delete(oldest);
  return snapshot;
}

function readTree(repository: string, commit: string): Snapshot {
  const list = ['ls-tree', '-r', '-z'];
  const direct = tryGit(repository, [...list, `${commit}^{commit}`]);
  const listing = direct.ok
    ? direct.stdout.toString()
    : gitListing(repository, [...list, resolveCommit(repository, commit)]);
  const files: FileEntry[] = [];
  const opaque: string[] = [];
  // Each entry is `mode type id\tpath\0`.
  for (let start = 0, end = listing.indexOf('\0'); end >= 0; start = end + 1, end = listing.indexOf('\0', start)) {
    const tab = listing.indexOf('\t', start);
    const path = listing.slice(tab + 1, end);
    if (listing.startsWith('100', start)) files.push([path, listing.slice(start + '100644 blob '.length, tab)]);
    else opaque.push(path);
  }
  return createSnapshot(files, opaque, readingAhead(repository, files));
}

/** Rules ask for texts one by one and mostly in path order, and each miss costs a git process. */
function readingAhead(repository: string, files: FileEntry[]): Reader {
  const read = gitBlobReader(repository);
  let loneReads = 0;
  return (entries: FileEntry[]): Iterable<Content> => {
    const [path, id] = (entries.length === 1 && entries[0]) || [];
    if (!path || !id || isRecent(repository, id) || ++loneReads <= LONE_READS_BEFORE_READING_AHEAD) {
      return read(entries);
    }
    const extension = path.slice(path.lastIndexOf('.'));
    const at = files.findIndex(([other]) => other === path);
    const following = files.slice(at + 1, at + FILES_READ_AHEAD).filter(([other]) => other.endsWith(extension));
    return [...read([...entries, ...following])].slice(0, 1);
  };
}
