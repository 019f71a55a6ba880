import type { SourceFile } from '../../facts/source-file.js';
import type { Call, JsxElement, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { namePathOf } from './names.js';

/** A node inside a function, with its ancestors from that function down. */
export interface Placed<Kind extends Node = Node> {
  node: Kind;
  ancestors: readonly Node[];
}

/** What one component or hook calls and renders. It depends on nothing but its own file. */
export interface Outline {
  /** Calls of hooks, and of anything named `submit`. */
  calls: Placed<Call>[];
  /** Elements whose tag is not intrinsic. */
  elements: Placed<JsxElement>[];
  /** The end of the first `return` or `throw`: what comes after it may not run. */
  firstExit: number;
  /** Whether a button sends its form elsewhere. */
  redirectsForms: boolean;
}

/** What is written under these belongs to another route. */
const ROUTE_VIEWS = new Set<unknown>(['element', 'errorElement', 'Component', 'lazy']);

const outlines = new WeakMap<Node, Outline>();

export function outlineOf(file: SourceFile, root: Node): Outline {
  const known = outlines.get(root);
  if (known) return known;
  const outline: Outline = { calls: [], elements: [], firstExit: root.end, redirectsForms: false };
  const aliases = file.facts.requests.flatMap(({ bindings }) =>
    bindings.filter(({ imported }) => imported.startsWith('use')).map(({ local }) => local),
  );
  walk(file, root, (node, ancestors) => {
    if (node.kind === 'property') {
      outline.redirectsForms ||= node.key === 'formAction' || node.key === 'formMethod';
      return !ROUTE_VIEWS.has(node.key);
    }
    if (node.kind === 'jsx' && typeof node.tag !== 'string') outline.elements.push({ node, ancestors: [...ancestors] });
    else if (node.kind === 'call') {
      const name = namePathOf(node.callee)?.at(-1) ?? '';
      if (/^use[A-Z]|^submit/.test(name) || aliases.includes(name)) {
        outline.calls.push({ node, ancestors: [...ancestors] });
      }
    } else if ((node.kind === 'return' || node.kind === 'throw') && node.end < outline.firstExit) {
      if (ancestors.findLastIndex(({ kind }) => kind === 'function') === 0) outline.firstExit = node.end;
    }
    return true;
  });
  outlines.set(root, outline);
  return outline;
}

/** Whether a node is evaluated every time that its function is called. */
export function alwaysRuns({ node, ancestors }: Placed, { firstExit }: Outline): boolean {
  if (node.pos >= firstExit || ancestors[0]?.kind !== 'function') return false;
  return ancestors.every((parent, index) => index === 0 || alwaysEvaluates(parent, ancestors[index + 1] ?? node));
}

function alwaysEvaluates(parent: Node, child: Node): boolean {
  switch (parent.kind) {
    case 'if':
    case 'conditional':
      return child === parent.test;
    case 'binary':
      return child === parent.left || !['&&', '||', '??'].includes(parent.operator);
    case 'assignment':
      return parent.operator === '=';
    case 'call':
      return child === parent.callee || !(parent.optional || isOptional(parent.callee));
    case 'member':
      return child === parent.object;
    case 'for-of':
      return child === parent.iterable;
    case 'switch':
      return child === parent.value;
    default:
      return !['function', 'class', 'try', 'loop', 'for-in', 'pattern-element', 'parameter'].includes(parent.kind);
  }
}

function isOptional(node: Node): boolean {
  if (node.kind === 'member') return node.optional ?? isOptional(node.object);
  return node.kind === 'call' && (node.optional ?? isOptional(node.callee));
}

/** Whether an element is in everything that its component returns, with no other component to hold it back. */
export function alwaysRenders(element: Placed, outline: Outline): boolean {
  const [, exit, ...around] = element.ancestors;
  return (
    exit?.kind === 'return' &&
    around.every((parent) => parent.kind === 'jsx' && typeof parent.tag === 'string') &&
    alwaysRuns(element, outline)
  );
}
