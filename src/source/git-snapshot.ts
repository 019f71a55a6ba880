import { createSnapshot, type FileEntry } from './create-snapshot.js';
import { gitListing } from './git.js';
import { gitBlobReader } from './git-blobs.js';
import { resolveCommit } from './revisions.js';
import type { Snapshot } from './snapshot.js';

/** The tree of a commit. When `repository` is a subfolder of a work tree, that folder is the snapshot's root. */
export function gitSnapshot(repository: string, revision: string): Snapshot {
  const listing = gitListing(repository, ['ls-tree', '-r', '-z', resolveCommit(repository, revision)]);
  const files: FileEntry[] = [];
  const opaque: string[] = [];
  for (const [, mode = '', id = '', path = ''] of listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g)) {
    if (mode.startsWith('100')) files.push([path, id]);
    else opaque.push(path);
  }
  return createSnapshot(files, opaque, gitBlobReader(repository));
}
