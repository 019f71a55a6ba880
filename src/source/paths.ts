import { posix } from 'node:path';

const NEEDS_NORMALISING = /(^|\/)\.{0,2}(\/|$)|\\/;

/** The root folder is the empty string. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** A path that leaves the snapshot starts with `..` or `/`, and so names none of its files. */
export function join(folder: string, relative: string): string {
  const plain = relative.startsWith('./') ? relative.slice(2) : relative;
  const direct = folder === '' ? plain : `${folder}/${plain}`;
  if (!NEEDS_NORMALISING.test(direct)) return direct;
  const forward = relative.replaceAll('\\', '/');
  if (forward.startsWith('/')) return forward;
  const joined = posix.join(folder, forward).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

/** A folder and every folder above it, nearest first. */
export function upwards(folder: string): string[] {
  const folders = [folder];
  for (let current = folder; current !== ''; folders.push(current)) current = folderOf(current);
  return folders;
}

/** The part of `path` below `folder`, or undefined when it lies elsewhere. */
export function below(folder: string, path: string): string | undefined {
  if (folder === '') return path;
  if (path === folder) return '';
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : undefined;
}
