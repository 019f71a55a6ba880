import type { SourceFile } from '../facts/source-file.js';
import type { Declaration, Node } from '../facts/syntax.js';
import { walk } from '../facts/walk.js';
import { groupBy } from '../resolve/group-by.js';
import type { Program, Table } from '../resolve/program.js';
import type { Value } from './value.js';

/** The paths under a top-level name that code may change without being evaluated: a registry that decorators fill. */
export function hiddenChangesOf(program: Program, file: SourceFile, name: string, value: Value): string[] {
  const changes = program.derive(changesByFile).get(file.path) ?? [];
  const seen = [...new Set(changes.map(([, path]) => path))].filter((path) => path.split('.')[0] === name);
  if (value.kind === 'object' && value.instanceOf) {
    // Any method of a shared instance can add to the collections that it holds.
    const collections = [...value.slots].filter(([, slot]) => isCollection(slot.value));
    return [...seen, ...collections.map(([key]) => `${name}.${key}`)];
  }
  return isCollection(value) && !seen.length && isHandedToDecorator(program, file, name) ? [name] : seen;
}

function isCollection(value: Value): boolean {
  return value.kind === 'array' || (value.kind === 'object' && !value.slots.size && !value.instanceOf);
}

/** The paths that a function or another file changes, each with the file that declares it. */
export const HIDDEN_CHANGES: Table<[file: string, path: string][]> = {
  name: 'hidden changes',
  build: (program: Program) =>
    [...program.files.values()].flatMap((file) => {
      const { atTopLevel, inFunctions } = file.facts.mutations;
      return [...atTopLevel, ...inFunctions].flatMap((path): [string, string][] => {
        const found = program.symbols.lookUpPath(file, path.split('.'));
        if (found?.target.kind !== 'declared') return [];
        const { target, rest } = found;
        return target.file === file && !inFunctions.includes(path)
          ? []
          : [[target.file.path, [target.name, ...rest].join('.')]];
      });
    }),
};

function changesByFile(program: Program): Map<string, [file: string, path: string][]> {
  return groupBy(program.table(HIDDEN_CHANGES), ([file]) => file);
}

function isCallWith(node: Node, name: string): boolean {
  return node.kind === 'call' && node.args.some((arg) => arg.kind === 'identifier' && arg.name === name);
}

/** Only the repository's own decorators count: a package's has no reason to fill a list of the app's. */
function isHandedToDecorator(program: Program, home: SourceFile, name: string): boolean {
  const isOwn = (file: SourceFile, call: Node): boolean =>
    call.kind === 'call' &&
    call.callee.kind === 'identifier' &&
    program.symbols.lookUp(file, call.callee.name)?.kind === 'declared';
  return [home, ...program.importersOf(home)].some((file) =>
    file.facts.statements.some(
      (statement) =>
        statement.kind === 'declaration' &&
        statement.value.kind === 'class' &&
        statement.value.decorators?.some(({ expression }) => isCallWith(expression, name) && isOwn(file, expression)),
    ),
  );
}

/** Whether a file's own statements can alter a declaration, as `Page.loader = load` and `Global()(AuditModule)` do. */
export function isAlteredByStatements(file: SourceFile, declaration: Declaration): boolean {
  const { statements, mutations } = file.facts;
  const effects = statements.filter((statement) => statement.kind !== 'variable' && !('name' in statement));
  if (!effects.length || declaration.kind !== 'declaration')
    return effects.length > 0 && declaration.kind === 'variable';
  let altered = mutations.atTopLevel.some((path) => path.split('.')[0] === declaration.name);
  if (declaration.value.kind !== 'class') return altered;
  walk(file, effects, (node) => {
    altered ||= isCallWith(node, declaration.name);
    return node.kind !== 'function';
  });
  return altered;
}
