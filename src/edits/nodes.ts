import { type TS, ts } from '../facts/extract/compiler.js';
import type { Span } from '../facts/syntax.js';

/** The innermost node that covers a span. */
export function nodeAt(source: TS.SourceFile, { pos, end }: Span): TS.Node {
  const descend = (node: TS.Node): TS.Node =>
    node.forEachChild((child) => (end <= child.end && child.getStart() <= pos ? descend(child) : undefined)) ?? node;
  return descend(source);
}

function isWrapper(node: TS.Node): node is TS.Node & { expression: TS.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

/** Looks through parentheses and type assertions. */
export function unwrapped(node: TS.Node): TS.Node {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** A node with the parentheses and type assertions around it. */
export function withWrappers(node: TS.Node): TS.Node {
  return !ts.isSourceFile(node) && isWrapper(node.parent) ? withWrappers(node.parent) : node;
}

export function keyOf({ name }: TS.ObjectLiteralElementLike): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

export function propertyOf(object: TS.ObjectLiteralExpression, key: string): TS.ObjectLiteralElementLike | undefined {
  return object.properties.findLast((property) => keyOf(property) === key);
}

export function descendantsOf(root: TS.Node): TS.Node[] {
  const nodes = [root];
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
  return nodes;
}

function declaredName(node: TS.Node): string | undefined {
  const declares =
    ts.isParameter(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isTypeParameterDeclaration(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassLike(node);
  return declares && node.name && ts.isIdentifier(node.name) ? node.name.text : undefined;
}

/** The names declared anywhere inside a node. */
export function namesBoundIn(root: TS.Node): Set<string> {
  return new Set(descendantsOf(root).flatMap((node) => declaredName(node) ?? []));
}

/** The names declared in the functions that enclose a node. */
export function localsAround(node: TS.Node): Set<string> {
  const enclosing = ts.findAncestor(node.parent, ts.isFunctionLike);
  // A parameter's decorators are evaluated outside its function.
  if (!enclosing || ts.findAncestor(node, ts.isDecorator)?.parent.parent === enclosing) return new Set();
  return new Set([...namesBoundIn(enclosing), ...localsAround(enclosing)]);
}

function isReference(node: TS.Node): node is TS.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return !('name' in parent && parent.name === node) && !('propertyName' in parent && parent.propertyName === node);
}

/** Every identifier that stands for a value or a type. */
export function referencesIn(root: TS.Node): TS.Identifier[] {
  return descendantsOf(root).filter(isReference);
}

/** The names that a piece of code takes from around it. */
export function freeNamesIn(root: TS.Node): string[] {
  const bound = namesBoundIn(root);
  const names = referencesIn(root).map(({ text }) => text);
  return [...new Set(names)].filter((name) => !bound.has(name) && name !== 'const');
}
