import type { ClassValue } from '../evaluate/value.js';
import type { SourceFile } from '../facts/source-file.js';
import type { Interface, TypeNode } from '../facts/syntax.js';
import { ambientEvaluator } from '../frameworks/nest/declared-modules.js';
import type { Program } from '../resolve/program.js';

/** A named type, identified by its declaration. */
export interface NamedType {
  /** A class's key, the like for other declarations, `package:Name`, or `:Name` when no declaration is seen. */
  key: string;
  name: string;
  origin: 'repository' | 'package' | 'unseen';
  file?: SourceFile;
  class?: ClassValue;
  interfaces: Interface[];
}

/** These have some or all of the methods of their first argument. */
const WRAPPERS = new Set(['Readonly', 'Pick', 'Omit', 'Partial', 'Required', 'NonNullable']);
const MAX_ALIASES = 8;

/** The one named type behind an annotation. Aliases, `| undefined` and the likes of `Pick` are seen through. */
export function namedType(
  program: Program,
  file: SourceFile,
  type: TypeNode | undefined,
  depth = 0,
): NamedType | undefined {
  if (!type || depth > MAX_ALIASES) return undefined;
  if (type.form === 'union' || type.form === 'intersection') {
    const named = type.types.filter(({ form }) => form === 'reference');
    return named.length === 1 || type.form === 'intersection'
      ? namedType(program, file, named[0], depth + 1)
      : undefined;
  }
  if (type.form !== 'reference') return undefined;
  const { symbols } = program;
  const found =
    type.from === undefined
      ? symbols.lookUpPath(file, type.name)
      : symbols.descend(symbols.moduleOf(file, type.from), type.name);
  const written = type.name.at(-1) ?? '';
  if (!found && WRAPPERS.has(written)) return namedType(program, file, type.args?.[0], depth + 1);
  const target = found?.target;
  if (target?.kind === 'external') {
    return { key: `${target.package}:${target.path.join('.')}`, name: written, origin: 'package', interfaces: [] };
  }
  if (target?.kind !== 'declared') return { key: `:${written}`, name: written, origin: 'unseen', interfaces: [] };
  if (found?.rest.length) return undefined;

  const { declarations, name } = target;
  const alias = declarations.find((declaration) => declaration.kind === 'type-alias');
  const aliased = alias && namedType(program, target.file, alias.type, depth + 1);
  if (aliased && aliased.origin !== 'unseen') return aliased;
  const isClass = declarations.some((entry) => entry.kind === 'declaration' && entry.value.kind === 'class');
  const value = isClass ? ambientEvaluator(program).topLevelOf(target.file).binding(name)?.value : undefined;
  return {
    key: `${target.file.path}:${name}`,
    name,
    origin: 'repository',
    file: target.file,
    class: value?.kind === 'class' ? value : undefined,
    interfaces: declarations.filter((declaration) => declaration.kind === 'interface'),
  };
}

export function typeNamed(program: Program, file: SourceFile, name: string[]): NamedType | undefined {
  return namedType(program, file, { form: 'reference', name });
}

/** The types given, and all that their interfaces extend. */
export function withSupertypes(program: Program, start: readonly NamedType[]): NamedType[] {
  const found = new Map(start.map((type) => [type.key, type]));
  for (const { file, interfaces } of found.values()) {
    for (const written of interfaces.flatMap((declaration) => declaration.extends ?? [])) {
      const parent = file && namedType(program, file, written);
      if (parent && !found.has(parent.key)) found.set(parent.key, parent);
    }
  }
  return [...found.values()];
}
