import type { Call, Node, Span, Statement, Try } from '../facts/syntax.js';

/**
 * What becomes of a call's result. `dropped`: nothing sees it, not even a rejection. `ignored`: it is awaited or
 * marked `void`, or has a rejection handler, and then unused. `passed`: the function is not called, but handed on.
 */
export type Use = 'dropped' | 'ignored' | 'returned' | 'used' | 'passed';

const PROMISE_METHODS = new Set<unknown>(['then', 'catch', 'finally']);

export function fateOf(call: Call, ancestors: readonly Node[]): Use {
  let current: Node = call;
  let handled = false;
  let awaited = false;
  for (let index = ancestors.length - 1; index >= 0; index--) {
    const parent = ancestors[index];
    const next = ancestors[index - 1];
    if (parent?.kind === 'expression') return handled || awaited ? 'ignored' : 'dropped';
    if (parent?.kind === 'return') return awaited ? 'used' : 'returned';
    if (
      parent?.kind === 'member' &&
      PROMISE_METHODS.has(parent.key) &&
      next?.kind === 'call' &&
      next.callee === parent
    ) {
      const handler = parent.key === 'finally' ? undefined : next.args[parent.key === 'then' ? 1 : 0];
      if (handler) handled = !rethrows(handler);
      current = next;
      index--;
    } else if (parent?.kind === 'await' || (parent?.kind === 'unary' && parent.operator === 'void')) {
      awaited = true;
      current = parent;
    } else if (parent && givesValueOf(parent, current)) current = parent;
    else break;
  }
  return 'used';
}

function givesValueOf(parent: Node, child: Node): boolean {
  if (parent.kind === 'conditional') return parent.test !== child;
  return parent.kind === 'binary' && parent.right === child && ['&&', '||', '??'].includes(parent.operator);
}

function rethrows(handler: Node): boolean {
  return handler.kind === 'function' && Array.isArray(handler.body) && handler.body.at(-1)?.kind === 'throw';
}

function holds(statements: readonly Statement[] | undefined, { pos }: Span): boolean {
  return statements?.some((statement) => statement.pos <= pos && pos < statement.end) ?? false;
}

/** The innermost test that decides whether a node runs. A `catch` block and a callback have only themselves. */
export function conditionOf(node: Node, ancestors: readonly Node[]): Node | undefined {
  for (const outer of ancestors.toReversed()) {
    if ((outer.kind === 'if' || outer.kind === 'conditional') && node.pos >= outer.test.end) return outer.test;
    if (outer.kind === 'binary' && node.pos >= outer.left.end && givesValueOf(outer, outer.right)) return outer.left;
    if (outer.kind === 'case') return outer.test ?? outer;
    if (outer.kind === 'try' && holds(outer.handler, node)) return outer;
  }
  return undefined;
}

/** Whether a block can leave the function, or note a failure for later. */
function reacts(statements: readonly Statement[] = []): boolean {
  return statements.some((statement) => {
    if (statement.kind === 'if') return reacts(statement.consequent) || reacts(statement.alternate);
    if (statement.kind === 'expression') return statement.expression.kind === 'assignment';
    return statement.kind !== 'variable';
  });
}

/** Whether an exception from a node changes nothing: it is caught, skips no statement, and the function goes on. */
export function isSwallowed(node: Node, ancestors: readonly Node[], end: number): boolean {
  return ancestors.some(
    (outer) =>
      outer.kind === 'try' &&
      outer.handler !== undefined &&
      outer.end < end &&
      holds(outer.body.slice(-1), node) &&
      !reacts(outer.handler),
  );
}

/** Whether a node is in a `try` block that has a `catch`. */
export function isCaught(node: Node, ancestors: readonly Node[]): boolean {
  const catches = (outer: Try): boolean => outer.handler !== undefined && holds(outer.body, node);
  return ancestors.some((outer) => outer.kind === 'try' && catches(outer));
}
