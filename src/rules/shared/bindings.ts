import type {
  Expression,
  ForEach,
  Identifier,
  NamedDeclaration,
  Node,
  Parameter,
  Pattern,
  Spread,
  Try,
  Variable,
} from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';

/** What declares a name within a file. Imports are not bindings. */
export interface Binding {
  node: Variable | Parameter | NamedDeclaration | Try | ForEach;
  /** The properties that a destructuring takes on its way to the name. */
  path: string[];
}

type Scopes = Map<Node | undefined, Map<string, Binding[]>>;

const MAX_ALIASES = 10;
const indexes = new WeakMap<FileView, Scopes>();

function pathsIn(pattern: Pattern, path: string[] = []): [name: string, path: string[]][] {
  if (pattern.kind === 'identifier') return [[pattern.name, path]];
  return pattern.elements.flatMap((element) =>
    element ? pathsIn(element.target, [...path, typeof element.key === 'string' ? element.key : '[]']) : [],
  );
}

function indexScopes(view: FileView): Scopes {
  const scopes: Scopes = new Map();
  const add = (scope: Node | undefined, name: string, binding: Binding): void => {
    const names = scopes.get(scope) ?? new Map<string, Binding[]>();
    scopes.set(scope, names.set(name, [...(names.get(name) ?? []), binding]));
  };
  const addAll = (scope: Node | undefined, pattern: Pattern | undefined, node: Binding['node']): void => {
    for (const [name, path] of pattern ? pathsIn(pattern) : []) add(scope, name, { node, path });
  };
  for (const node of view.nodes('variable')) {
    if (node.ambient) continue;
    addAll(node.keyword === 'var' ? enclosing(view, node, 'function') : view.parentOf(node), node.target, node);
  }
  for (const node of view.nodes('parameter')) addAll(view.parentOf(node), node.target, node);
  for (const node of view.nodes('declaration')) add(view.parentOf(node), node.name, { node, path: [] });
  for (const node of view.nodes('try')) addAll(node, node.caught, node);
  for (const node of [...view.nodes('for-of'), ...view.nodes('for-in')]) addAll(node, node.target, node);
  return scopes;
}

export function enclosing<Kind extends Node['kind']>(
  view: FileView,
  node: Node,
  kind: Kind,
): (Node & { kind: Kind }) | undefined {
  for (const ancestor of view.ancestorsOf(node)) if (ancestor.kind === kind) return ancestor as Node & { kind: Kind };
  return undefined;
}

/** The declaration that a name refers to, with shadowing respected. Undefined for an import or a global. */
export function bindingOf(view: FileView, use: Identifier): Binding | undefined {
  const scopes = indexes.get(view) ?? indexScopes(view);
  indexes.set(view, scopes);
  for (const scope of [...view.ancestorsOf(use), undefined]) {
    // The branches of a statement share its scope here, so the nearest declaration above is the one meant.
    const bindings = scopes.get(scope)?.get(use.name);
    if (bindings) return bindings.findLast(({ node }) => node.pos <= use.pos) ?? bindings[0];
  }
  return undefined;
}

/** Follows the file's own constants to the expression that they stand for. */
export function throughConstants(view: FileView, start: Expression | Spread): Expression | Spread {
  let current = start;
  for (let hops = 0; current.kind === 'identifier' && hops < MAX_ALIASES; hops++) {
    const { node, path = [] } = bindingOf(view, current) ?? {};
    if (node?.kind !== 'variable' || node.keyword !== 'const' || !node.initializer || path.length > 0) break;
    current = node.initializer;
  }
  return current;
}

/** The value of a literal, or of a constant of the file that holds one. */
export function literalOf(
  view: FileView,
  node: Expression | Spread | undefined,
): string | number | boolean | undefined {
  const value = node && throughConstants(view, node);
  return value?.kind === 'literal' ? (value.value ?? undefined) : undefined;
}

/** Whether an expression is put together from literals alone. `isFixed` accepts further pieces. */
export function isConstant(
  view: FileView,
  node: Expression | Spread,
  isFixed: (piece: Expression | Spread) => boolean = () => false,
  depth = 0,
): boolean {
  if (depth > MAX_ALIASES) return false;
  const value = throughConstants(view, node);
  const all = (pieces: Expression[]): boolean => pieces.every((piece) => isConstant(view, piece, isFixed, depth + 1));
  if (value.kind === 'template') return all(value.expressions);
  if (value.kind === 'binary' && value.operator === '+') return all([value.left, value.right]);
  if (value.kind === 'conditional') return all([value.consequent, value.alternate]);
  return value.kind === 'literal' || isFixed(value);
}

/**
 * What an expression names outside the file, such as `crypto:createHash` or `global:eval`, through aliases,
 * namespaces, destructuring and `require`. Empty when it names nothing of the kind.
 */
export function originOf(view: FileView, node: Expression | Spread): string {
  const [source, ...path] = trace(view, node, 0) ?? [];
  if (source === undefined) return '';
  const isWrapper =
    source === 'global' ? /^(globalThis|global|window|self)$/.test(path[0] ?? '') : path[0] === 'default';
  return `${source.replace(/^node:/, '')}:${path.slice(Number(isWrapper)).join('.')}`;
}

function trace(view: FileView, node: Expression | Spread, depth: number): string[] | undefined {
  if (depth > MAX_ALIASES) return undefined;
  const follow = (next: Expression, path: string[] = []): string[] | undefined =>
    trace(view, next, depth + 1)?.concat(path);
  const moduleNamed = (specifier: Expression | Spread | undefined): string[] | undefined =>
    specifier?.kind === 'literal' ? [String(specifier.value)] : undefined;
  switch (node.kind) {
    case 'member':
      return typeof node.key === 'string' ? follow(node.object, [node.key]) : undefined;
    case 'await':
      return follow(node.value);
    case 'binary':
      return node.operator === ',' ? follow(node.right) : undefined;
    case 'import':
      return moduleNamed(node.specifier);
    case 'call':
      return node.callee.kind === 'identifier' && node.callee.name === 'require'
        ? moduleNamed(node.args[0])
        : undefined;
    case 'identifier': {
      const binding = bindingOf(view, node);
      if (!binding) return importOf(view, node.name) ?? ['global', node.name];
      const { node: declared, path } = binding;
      return declared.kind === 'variable' && declared.initializer ? follow(declared.initializer, path) : undefined;
    }
    default:
      return undefined;
  }
}

/** The specifier that a name is imported from, then its exported name unless it is the namespace. */
export function importOf({ file }: FileView, name: string): string[] | undefined {
  for (const { kind, specifier, bindings } of file.facts.requests) {
    const binding = kind === 'import' && bindings.find(({ local }) => local === name);
    if (binding) return binding.imported === '*' ? [specifier] : [specifier, binding.imported];
  }
  return undefined;
}

/** Whether a file loads a module whose name, without `node:`, matches. */
export function loads({ file }: FileView, name: RegExp): boolean {
  return file.facts.requests.some(({ specifier }) => name.test(specifier.replace(/^node:/, '')));
}
