import { bodyOf } from '../../../facts/source-file.js';
import type { FunctionNode, Node, Span, Statement } from '../../../facts/syntax.js';
import { walk } from '../../../facts/walk.js';
import type { FileView } from '../../file-view.js';

export function contains(outer: Span | undefined, inner: Span): boolean {
  return outer !== undefined && outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The part of a node that holds `inner`, if that part runs only sometimes. */
function branchHolding(node: Node, inner: Span): readonly Node[] | undefined {
  const among = (...branches: (readonly Node[] | undefined)[]): readonly Node[] | undefined =>
    branches.find((branch) => branch?.some((part) => contains(part, inner)));
  switch (node.kind) {
    case 'if':
      return among(node.consequent, node.alternate);
    case 'conditional':
      return among([node.consequent], [node.alternate]);
    case 'binary':
      return /^(&&|\|\||\?\?)$/.test(node.operator) ? among([node.right]) : undefined;
    case 'assignment':
      return /^(&&|\|\||\?\?)=$/.test(node.operator) ? among([node.value]) : undefined;
    case 'parameter':
    case 'pattern-element':
      return among(node.initializer && [node.initializer]);
    case 'try':
      return among(node.handler);
    case 'case':
    case 'loop':
    case 'for-of':
    case 'for-in':
      return among(node.body);
    default:
      return undefined;
  }
}

/** The branches between a node and a function around it, with the statements or operators that own them. */
function branchesAround(view: FileView, node: Node, fn: FunctionNode): { owner: Node; branch: readonly Node[] }[] {
  const branches = [];
  for (const owner of view.ancestorsOf(node)) {
    if (owner === fn) break;
    const branch = branchHolding(owner, node);
    if (branch) branches.push({ owner, branch });
  }
  return branches;
}

/** The nodes of a function's own body that end before a node starts. */
function before(view: FileView, fn: FunctionNode, node: Node, kinds: readonly Node['kind'][]): Node[] {
  const found: Node[] = [];
  walk(view.file, bodyOf(view.file, fn), (other) => {
    if (kinds.includes(other.kind) && other.end <= node.pos) found.push(other);
    return other.kind !== 'function' && other.pos < node.pos;
  });
  return found;
}

/** Whether a node runs every time that a function does. */
export function alwaysRuns(view: FileView, node: Node, fn: FunctionNode): boolean {
  return !branchesAround(view, node, fn).length && !before(view, fn, node, ['return']).length;
}

/** An `await` that comes before a node on every path to it, or failing that on some. */
export function suspensionBefore(
  view: FileView,
  node: Node,
  fn: FunctionNode,
): { at: Node; always: boolean } | undefined {
  if (!fn.async) return undefined;
  const leaves: readonly Statement['kind'][] = ['return', 'throw', 'break', 'continue'];
  const suspensions = before(view, fn, node, ['await']).flatMap((at) => {
    const apart = branchesAround(view, at, fn).filter(({ branch }) => !branch.some((part) => contains(part, node)));
    const isOtherPath = apart.some(
      ({ owner, branch }) => branchHolding(owner, node) || leaves.some((kind) => kind === branch.at(-1)?.kind),
    );
    return isOtherPath ? [] : [{ at, always: !apart.length }];
  });
  return suspensions.find(({ always }) => always) ?? suspensions[0];
}
