import type { ImportBinding } from '../facts/file-facts.js';
import type { SourceFile } from '../facts/source-file.js';
import type { Program, Table } from './program.js';

/**
 * For each file, the positions among the files of those that import a name from it or through it. Unlike its importers,
 * they leave out whoever takes other names from the same barrel.
 */
export const USERS: Table<number[][]> = {
  name: 'users',
  build(program: Program): number[][] {
    const files = [...program.files.values()];
    const users = new Map(files.map((file): [SourceFile, number[]] => [file, []]));
    for (const [index, file] of files.entries()) {
      for (const used of filesUsedBy(program, file)) users.get(used)?.push(index);
    }
    return [...users.values()];
  },
};

export function usersOf(program: Program, file: SourceFile): readonly SourceFile[] {
  return program.related(USERS, file);
}

/** The files given, and all that use a name of one of them, however indirectly. */
export function withUsers(program: Program, files: Iterable<SourceFile>): Set<SourceFile> {
  const reached = new Set(files);
  for (const file of reached) for (const user of usersOf(program, file)) reached.add(user);
  return reached;
}

function filesUsedBy(program: Program, file: SourceFile): Set<SourceFile> {
  const used = new Set<SourceFile>();
  const whole = new Set<SourceFile>();
  for (const { kind, specifier, bindings } of file.facts.requests) {
    const imported = kind === 'star' || kind === 'reexport' ? undefined : program.importedFile(file, specifier);
    if (!imported) continue;
    used.add(imported);
    if (bindings.length === 0) whole.add(imported);
    for (const { local } of bindings) {
      const target = program.symbols.lookUp(file, local);
      for (const hop of target?.hops.slice(1) ?? []) used.add(hop.file);
      if (target?.kind === 'declared') used.add(target.file);
      else if (target?.kind === 'namespace') whole.add(target.file);
      // Any file behind the barrel may be the reason that the name leads nowhere.
      else if (target?.kind !== 'external') whole.add(imported);
    }
  }
  for (const barrel of whole) {
    used.add(barrel);
    for (const behind of passesOn(program, barrel)) whole.add(behind);
  }
  return used;
}

/** The files whose names a barrel exports as its own. */
export function passesOn(program: Program, barrel: SourceFile): SourceFile[] {
  const { requests, exports } = barrel.facts;
  const isExported = ({ local }: ImportBinding): boolean => exports.some((entry) => entry.local === local);
  return requests
    .filter(({ kind, bindings }) => kind === 'star' || kind === 'reexport' || bindings.some(isExported))
    .flatMap(({ specifier }) => program.importedFile(barrel, specifier) ?? []);
}
