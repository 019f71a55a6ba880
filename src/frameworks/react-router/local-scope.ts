import { ALWAYS } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { evaluate } from '../../evaluate/expressions.js';
import { bind } from '../../evaluate/patterns.js';
import { Scope } from '../../evaluate/scope.js';
import { UNDEFINED, unknown, type Value } from '../../evaluate/value.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { Expression, Node } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { namesIn } from '../../resolve/symbols.js';
import { namePathOf } from './names.js';

const MUTATORS = /^(push|unshift|splice|pop|shift|sort|reverse|forEach)$/;

export interface Locals {
  /** Every declaration of each name, at any depth. */
  declared: Map<string, Node[]>;
  /** Names whose value may be changed in place. */
  changed: Set<string>;
  /** Names that are handed to a call whose result is dropped, which may change them too. */
  handedOn: Set<string>;
}

const localsByRoot = new WeakMap<Node, Locals>();

function rootNameOf(node: Expression): string | undefined {
  return node.kind === 'member' ? rootNameOf(node.object) : namePathOf(node)?.[0];
}

/** The names that are declared anywhere inside a node. */
export function localsIn(file: SourceFile, root: Node): Locals {
  const known = localsByRoot.get(root);
  if (known) return known;
  const locals: Locals = { declared: new Map(), changed: new Set(), handedOn: new Set() };
  const declare = (names: readonly string[], node: Node): void => {
    for (const name of names) locals.declared.set(name, [...(locals.declared.get(name) ?? []), node]);
  };
  walk(file, root, (node) => {
    if (node === root) return;
    if (node.kind === 'expression' && node.expression.kind === 'call') {
      for (const arg of node.expression.args) if (arg.kind === 'identifier') locals.handedOn.add(arg.name);
    }
    if (node.kind === 'variable' || node.kind === 'parameter') declare(namesIn(node.target), node);
    else if (node.kind === 'declaration') declare([node.name], node);
    else if ((node.kind === 'for-of' || node.kind === 'for-in') && node.target) declare(namesIn(node.target), node);
    else if (node.kind === 'assignment') locals.changed.add(rootNameOf(node.target) ?? '');
    else if (node.kind === 'call' && node.callee.kind === 'member' && MUTATORS.test(String(node.callee.key))) {
      locals.changed.add(rootNameOf(node.callee) ?? '');
    }
  });
  localsByRoot.set(root, locals);
  return locals;
}

/**
 * Evaluates an expression inside a function without running the function: only the constants that it needs are
 * computed, and every other local name is unknown. `given` overrides some of them.
 */
export function evaluateWithin(
  evaluator: Evaluator,
  expression: Expression,
  root: Node,
  outer: Scope,
  given: ReadonlyMap<string, Value> = new Map(),
): Value {
  const { declared, changed, handedOn } = localsIn(outer.file, root);
  const scope = new Scope(outer.file, outer);
  const prepared = new Set(given.keys());
  for (const [name, value] of given) scope.declare(name, value, ALWAYS);
  const prepare = (needed: Node): void =>
    walk(outer.file, needed, (node) => {
      if (node.kind !== 'identifier' || prepared.has(node.name)) return;
      const [declaration, ...others] = declared.get(node.name) ?? [];
      if (!declaration) return;
      prepared.add(node.name);
      scope.declare(node.name, unknown('dynamic', `${node.name} is only known at run time`), ALWAYS);
      if (others.length > 0 || changed.has(node.name) || handedOn.has(node.name)) return;
      if (declaration.kind === 'declaration' && declaration.value.kind === 'function') {
        prepare(declaration.value);
        scope.declare(node.name, { kind: 'function', node: declaration.value, scope }, ALWAYS);
      } else if (declaration.kind === 'variable' && declaration.initializer) {
        prepare(declaration.initializer);
        const all = scope.child();
        bind(evaluator, declaration.target, evaluate(evaluator, declaration.initializer, scope), all);
        scope.declare(node.name, all.find(node.name)?.value ?? UNDEFINED, ALWAYS);
      }
    });
  const { when } = evaluator;
  return evaluator.guarded(undefined, () =>
    evaluator.under(when, () => {
      prepare(expression);
      return evaluate(evaluator, expression, scope);
    }),
  );
}
