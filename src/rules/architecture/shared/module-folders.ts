import type { ClassValue } from '../../../evaluate/value.js';
import { declaredModules } from '../../../frameworks/nest/declared-modules.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Program } from '../../../resolve/program.js';

/** With its trailing slash, or empty for the root. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/', path.length - 2) + 1);
}

/** The modules that each folder declares. */
export function moduleFolders(program: Program): Map<string, ClassValue[]> {
  const folders = new Map<string, ClassValue[]>();
  for (const type of nestModelOf(program).apps.length ? program.derive(declaredModules) : []) {
    const folder = folderOf(type.file.path);
    folders.set(folder, [...(folders.get(folder) ?? []), type]);
  }
  return folders;
}

/** The nearest folder around a file that declares a module. */
export function owningFolder(program: Program, path: string): string | undefined {
  const folders = program.derive(moduleFolders);
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) if (folders.has(folder)) return folder;
  return undefined;
}
