import type { Evaluator } from '../../evaluate/evaluator.js';
import { Scope } from '../../evaluate/scope.js';
import { alternativesOf, object, primitive, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Call, Expression, JsxElement, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { importsPackage, isInTestFolder } from '../../resolve/program.js';
import { elementOf, routerExportOf } from './library.js';
import { evaluateWithin } from './local-scope.js';
import type { RouteTree } from './model.js';
import { filesUsing, namePathOf, ROUTER_FACTORIES, routerExportAt } from './names.js';
import { readTree } from './read-tree.js';

const ENTRY_POINTS = new Set([...ROUTER_FACTORIES, 'createStaticHandler', 'useRoutes', 'Routes']);
const ROUTE_CONFIG = /(^|\/)routes\.[cm]?[jt]s$/;

export function findTrees(evaluator: Evaluator): RouteTree[] {
  const { program } = evaluator;
  const isApp = ({ path, facts }: SourceFile): boolean => !facts.problem && !isInTestFolder(path);
  const configs = [...program.files.values()].filter(
    (file) => ROUTE_CONFIG.test(file.path) && importsPackage(file, '@react-router/dev'),
  );
  return [
    ...filesUsing(program, ENTRY_POINTS)
      .filter(isApp)
      .flatMap((file) => treesIn(evaluator, file)),
    ...configs.filter(isApp).flatMap((file) => frameworkTree(evaluator, file)),
  ];
}

function treesIn(evaluator: Evaluator, file: SourceFile): RouteTree[] {
  const trees: RouteTree[] = [];
  walk(file, file.facts.statements, (node, ancestors) => {
    if (node.kind !== 'call' && node.kind !== 'jsx') return;
    const name = entryPointOf(evaluator, file, node);
    if (!name) return;
    // An earlier statement may change routes that another file declares.
    evaluator.topLevelOf(file).run();
    const root: Node = ancestors.find(({ kind }) => kind === 'function' || kind === 'if') ?? node;
    const read = (expression: Expression): Value => evaluateWithin(evaluator, expression, root, new Scope(file));
    const site = { file, span: node };
    if (node.kind === 'jsx') {
      const element = read(node);
      const props = elementOf(element)?.props;
      trees.push(readTree(evaluator, 'Routes', site, props ? evaluator.member(props, 'children') : element));
      return;
    }
    const [routes = UNDEFINED, options] = node.args.map((arg) => read(arg.kind === 'spread' ? arg.value : arg));
    // Its routes come from `createStaticHandler`, where they are read.
    if (name === 'createStaticRouter' && routes.kind === 'unknown') return;
    const tree = readTree(evaluator, name === 'useRoutes' ? name : 'data', site, routes);
    if (options?.kind === 'object' && [...options.slots.keys()].some((key) => key.includes('patchRoutesOn'))) {
      tree.gaps.push({ site, reason: 'more are added during navigation' });
    }
    trees.push(tree);
  });
  return trees;
}

function entryPointOf(evaluator: Evaluator, file: SourceFile, node: Call | JsxElement): string | undefined {
  const { program } = evaluator;
  const path = namePathOf(node.kind === 'jsx' ? node.tag : node.callee);
  if (!path) return undefined;
  const [declaration] = program.symbols.declarationsOf(file).get(path[0]) ?? [];
  // A constant can hold a wrapped factory, or a choice of two.
  const names =
    declaration?.kind === 'variable' && path.length === 1
      ? alternativesOf(evaluator.valueOf(file, path[0])).map(({ value }) => routerExportOf(value))
      : [routerExportAt(program, file, path)];
  return names.find((name) => ENTRY_POINTS.has(name ?? '') && (name === 'Routes') === (node.kind === 'jsx'));
}

/** Framework mode puts the routes of `routes.ts` under the `root` module beside it. */
function frameworkTree(evaluator: Evaluator, file: SourceFile): RouteTree[] {
  const exported = file.facts.exports.find((entry) => entry.exported === 'default');
  if (!exported || !evaluator.program.importedFile(file, './root')) return [];
  const root = object({ file: primitive('root'), children: evaluator.valueOf(file, exported.local) });
  return [readTree(evaluator, 'framework', { file, span: exported }, root)];
}
