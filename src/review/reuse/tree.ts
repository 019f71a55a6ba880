import { createHash } from 'node:crypto';
import { isLayoutFile } from '../../resolve/layout/is-layout-file.js';
import { isTestByName, type Program } from '../../resolve/program.js';
import { folderOf } from '../../source/paths.js';

/** The files that a table can depend on. */
export interface Tree {
  paths: string[];
  /** Empty for a file of which only the path matters. */
  blobs: string[];
  /** A hash of the paths. */
  family: string;
  /** A hash of the paths and blobs. */
  id: string;
}

export function treeOf(program: Program): Tree {
  return program.derive(findTree);
}

function findTree({ snapshot, files }: Program): Tree {
  const paths: string[] = [];
  const blobs: string[] = [];
  // That a folder exists, whatever is in it, tells an import of an absent file from one of a package.
  const folders = new Set<string>();
  for (const [path, blob] of snapshot.files) {
    folders.add(folderOf(path));
    const file = files.get(path);
    // A tsconfig can extend any JSON file. Of an asset, it only matters that an import finds it.
    const isRead = file !== undefined || /\.(jsonc?|prisma)$/.test(path) || isLayoutFile(path);
    if (!isRead && (isTestByName(path) || path.endsWith('.md'))) continue;
    paths.push(path);
    // A blob that this clone lacks today may be there tomorrow.
    blobs.push(isRead ? `${blob}${file?.isMissing ? ' missing' : ''}` : '');
  }
  const family = hashOf([...paths, '', ...[...folders].sort(), '', ...snapshot.opaque]);
  return { paths, blobs, family, id: hashOf([family, ...blobs]) };
}

export function hashOf(parts: readonly string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex');
}
