import type { SourceFile } from '../../facts/source-file.js';
import type { Expression } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import type { Role } from '../../findings/graph.js';
import type { Program } from '../../resolve/program.js';
import { valueDeclaration } from '../../resolve/symbols.js';
import { filesUsing, importsRouter, namePathOf, ROUTER_FACTORIES, routerExportAt } from './names.js';

export function routerRoles(program: Program): Role[] {
  return [
    ...filesUsing(program, ROUTER_FACTORIES).flatMap((file) => routersIn(program, file)),
    ...[...program.files.values()].filter(importsRouter).flatMap((file) => handlersIn(program, file)),
  ];
}

function routersIn(program: Program, file: SourceFile): Role[] {
  const isRouter = (node: Expression | undefined): boolean => {
    if (node?.kind === 'conditional') return isRouter(node.consequent) || isRouter(node.alternate);
    if (node?.kind === 'binary') return isRouter(node.left) || isRouter(node.right);
    const path = node?.kind === 'call' && namePathOf(node.callee);
    return !!path && ROUTER_FACTORIES.has(routerExportAt(program, file, path) ?? '');
  };
  const names = new Set<string>();
  walk(file, file.facts.statements, (node) => {
    if ((node.kind !== 'variable' && node.kind !== 'assignment') || node.target.kind !== 'identifier') return;
    if (isRouter(node.kind === 'variable' ? node.initializer : node.value)) names.add(node.target.name);
  });
  // `export default createBrowserRouter()` declares no variable.
  names.delete('default');
  return [...names].map((name) => ({
    file: file.path,
    name,
    role: 'react_router_router',
    framework: 'react-router',
    kind: 'router',
  }));
}

function handlersIn(program: Program, file: SourceFile): Role[] {
  return (['loader', 'action'] as const).flatMap((name): Role[] => {
    const local = file.facts.exports.find(({ exported, typeOnly }) => exported === name && !typeOnly)?.local;
    const declaration = valueDeclaration(program.symbols.declarationsOf(file).get(local ?? '') ?? []);
    const qualifies =
      declaration?.kind === 'variable'
        ? declaration.keyword === 'const'
        : declaration?.kind === 'declaration' && declaration.value.kind === 'function';
    if (!qualifies) return [];
    return [{ file: file.path, name, role: `react_router_${name}`, framework: 'react-router', kind: 'function' }];
  });
}
