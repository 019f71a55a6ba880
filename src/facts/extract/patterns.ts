import { SYNTAX_NESTING_COST } from '../limits.js';
import type { Pattern, PatternElement } from '../syntax.js';
import { Kind, nameOf, type TS } from './compiler.js';
import { lowerExpression, lowerKey } from './expressions.js';
import type { Lowering } from './lowering.js';

/** Lowers a binding and declares its names. */
export function lowerPattern(cx: Lowering, node: TS.BindingName, isVar = false): Pattern {
  const pos = cx.start(node);
  const { end } = node;
  if (node.kind === Kind.Identifier) {
    const name = nameOf(node);
    cx.scopes.declare(name, isVar);
    return { kind: 'identifier', pos, end, name };
  }
  if (!cx.descend(node, SYNTAX_NESTING_COST)) return { kind: 'object-pattern', pos, end, elements: [] };
  let pattern: Pattern;
  if (node.kind === Kind.ObjectBindingPattern) {
    const elements = node.elements.map((each) => lowerElement(cx, each, each.propertyName ?? shorthand(each), isVar));
    pattern = { kind: 'object-pattern', pos, end, elements };
  } else {
    const elements = node.elements.map((each) =>
      each.kind === Kind.OmittedExpression ? null : lowerElement(cx, each, undefined, isVar),
    );
    pattern = { kind: 'array-pattern', pos, end, elements };
  }
  cx.ascend(SYNTAX_NESTING_COST);
  return pattern;
}

function shorthand({ name, dotDotDotToken }: TS.BindingElement): TS.Identifier | undefined {
  return name.kind === Kind.Identifier && !dotDotDotToken ? name : undefined;
}

function lowerElement(
  cx: Lowering,
  node: TS.BindingElement,
  key: TS.PropertyName | undefined,
  isVar: boolean,
): PatternElement {
  const target = lowerPattern(cx, node.name, isVar);
  const element: PatternElement = { kind: 'pattern-element', pos: cx.start(node), end: node.end, target };
  if (key) element.key = lowerKey(cx, key);
  if (node.initializer) element.initializer = lowerExpression(cx, node.initializer);
  if (node.dotDotDotToken) element.rest = true;
  return element;
}

export function namesIn(pattern: Pattern): string[] {
  if (pattern.kind === 'identifier') return [pattern.name];
  return pattern.elements.flatMap((element) => (element ? namesIn(element.target) : []));
}
