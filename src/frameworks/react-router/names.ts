import type { SourceFile } from '../../facts/source-file.js';
import type { Expression } from '../../facts/syntax.js';
import { importsPackage, type Program } from '../../resolve/program.js';

export const PACKAGES = ['react-router', 'react-router-dom'];

export const ROUTER_FACTORIES = new Set([
  'createBrowserRouter',
  'createHashRouter',
  'createMemoryRouter',
  'createStaticRouter',
]);

export function importsRouter(file: SourceFile): boolean {
  return PACKAGES.some((name) => importsPackage(file, name));
}

/** `a.b.c` as `['a', 'b', 'c']`. Undefined for any other expression, and for an intrinsic tag. */
export function namePathOf(node: Expression | string): [string, ...string[]] | undefined {
  if (typeof node === 'string') return undefined;
  if (node.kind === 'identifier') return [node.name];
  if (node.kind !== 'member' || typeof node.key !== 'string') return undefined;
  const owner = namePathOf(node.object);
  return owner && [...owner, node.key];
}

/** The export of React Router that a top-level name stands for, through aliases, namespaces and barrels. */
export function routerExportAt(program: Program, file: SourceFile, path: readonly string[]): string | undefined {
  const target = program.symbols.lookUpPath(file, path)?.target;
  return target?.kind === 'external' && PACKAGES.includes(target.package) ? target.path.at(-1) : undefined;
}

/** The files that import one of some exports of React Router, or all of it, from the package or through barrels. */
export function filesUsing(program: Program, names: ReadonlySet<string>): SourceFile[] {
  const isUsed = (file: SourceFile, local: string): boolean => {
    const target = program.symbols.lookUp(file, local);
    if (target?.kind !== 'external' || !PACKAGES.includes(target.package)) return false;
    const [name = 'default'] = target.path;
    return name === 'default' || names.has(name);
  };
  return program
    .derive(filesNearRouter)
    .filter((file) =>
      file.facts.requests.some(({ bindings }) =>
        bindings.some(({ local, usedAsValue }) => usedAsValue && isUsed(file, local)),
      ),
    );
}

function filesNearRouter(program: Program): SourceFile[] {
  const files = new Set([...program.files.values()].filter(importsRouter));
  for (const file of files) {
    const { requests, exports } = file.facts;
    const passesOn =
      requests.some(({ kind }) => kind === 'star' || kind === 'reexport') ||
      exports.some(({ local }) => routerExportAt(program, file, [local]));
    if (passesOn) for (const importer of program.importersOf(file)) files.add(importer);
  }
  return [...files].filter(({ facts }) => !facts.problem).sort((a, b) => (a.path < b.path ? -1 : 1));
}
