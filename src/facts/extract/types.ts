import { SYNTAX_NESTING_COST } from '../limits.js';
import type { TypeNode, TypeReference } from '../syntax.js';
import { Kind, nameOf, type TS, ts } from './compiler.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';

type KnownType =
  | TS.TypeReferenceNode
  | TS.ArrayTypeNode
  | TS.UnionTypeNode
  | TS.IntersectionTypeNode
  | TS.LiteralTypeNode
  | TS.ParenthesizedTypeNode
  | TS.TypeOperatorNode
  | TS.TypeQueryNode
  | TS.ImportTypeNode
  | TS.ThisTypeNode;

const OPAQUE_FORMS = new Map<TS.SyntaxKind, 'function' | 'tuple' | 'object' | 'template'>([
  [Kind.FunctionType, 'function'],
  [Kind.ConstructorType, 'function'],
  [Kind.TupleType, 'tuple'],
  [Kind.TypeLiteral, 'object'],
  [Kind.MappedType, 'object'],
  [Kind.TemplateLiteralType, 'template'],
]);

export function lowerType(cx: Lowering, node: TS.TypeNode): TypeNode {
  if (node.kind >= Kind.FirstKeyword && node.kind <= Kind.LastKeyword) {
    return { form: 'keyword', name: ts.tokenToString(node.kind) ?? '' };
  }
  if (!cx.descend(node, SYNTAX_NESTING_COST)) return { form: 'other' };
  let type = lowerByKind(cx, node as KnownType);
  if (!type) {
    skipType(cx, node);
    type = { form: OPAQUE_FORMS.get(node.kind) ?? 'other' };
  }
  cx.ascend(SYNTAX_NESTING_COST);
  return type;
}

export function lowerTypes(cx: Lowering, nodes: readonly TS.TypeNode[]): TypeNode[] {
  return nodes.map((node) => lowerType(cx, node));
}

function lowerByKind(cx: Lowering, node: KnownType): TypeNode | undefined {
  switch (node.kind) {
    case Kind.TypeReference:
      return reference(cx, dottedName(node.typeName), node);
    case Kind.ArrayType:
      return { form: 'array', element: lowerType(cx, node.elementType) };
    case Kind.UnionType:
    case Kind.IntersectionType: {
      const types = lowerTypes(cx, node.types);
      return { form: node.kind === Kind.UnionType ? 'union' : 'intersection', types };
    }
    case Kind.LiteralType:
      return lowerLiteral(node.literal);
    case Kind.ParenthesizedType:
      return lowerType(cx, node.type);
    case Kind.TypeOperator:
      return node.operator === Kind.ReadonlyKeyword ? lowerType(cx, node.type) : undefined;
    case Kind.TypeQuery:
      skipTypes(cx, node.typeArguments);
      return { form: 'typeof', name: dottedName(node.exprName) };
    case Kind.ImportType: {
      const { argument, qualifier } = node;
      if (node.isTypeOf || !qualifier || !ts.isLiteralTypeNode(argument)) return undefined;
      if (!ts.isStringLiteral(argument.literal)) return undefined;
      return { ...reference(cx, dottedName(qualifier), node), from: argument.literal.text };
    }
    case Kind.ThisType:
      return { form: 'keyword', name: 'this' };
    default:
      return undefined;
  }
}

function lowerLiteral(node: TS.LiteralTypeNode['literal']): TypeNode | undefined {
  if (ts.isStringLiteralLike(node)) return { form: 'literal', value: node.text };
  if (node.kind === Kind.NullKeyword) return { form: 'keyword', name: 'null' };
  if (node.kind === Kind.TrueKeyword || node.kind === Kind.FalseKeyword) {
    return { form: 'literal', value: node.kind === Kind.TrueKeyword };
  }
  const digits = ts.isPrefixUnaryExpression(node) ? node.operand : node;
  const size = ts.isNumericLiteral(digits) ? Number(digits.text) : Number.NaN;
  // `0 - size` and not `-size`, because JSON has no negative zero.
  return Number.isFinite(size) ? { form: 'literal', value: digits === node ? size : 0 - size } : undefined;
}

function reference(cx: Lowering, name: string[], { typeArguments }: TS.NodeWithTypeArguments): TypeReference {
  return typeArguments ? { form: 'reference', name, args: lowerTypes(cx, typeArguments) } : { form: 'reference', name };
}

/** A type after `implements`, or after an interface's `extends`. */
export function lowerHeritage(cx: Lowering, node: TS.ExpressionWithTypeArguments): TypeNode {
  const name = dottedName(node.expression);
  return name.length > 0 ? reference(cx, name, node) : { form: 'other' };
}

/** The parts of `a.b.c`, or none if the node is anything else. */
export function dottedName(node: TS.Node): string[] {
  if (node.kind === Kind.Identifier) return [nameOf(node as TS.Identifier)];
  const parts: string[] = [];
  let rest = node;
  while (ts.isQualifiedName(rest) || ts.isPropertyAccessExpression(rest)) {
    parts.push(nameOf(rest.kind === Kind.QualifiedName ? rest.right : rest.name));
    rest = rest.kind === Kind.QualifiedName ? rest.left : rest.expression;
  }
  return ts.isIdentifier(rest) ? [nameOf(rest), ...parts.reverse()] : [];
}

export function lowerTypeParameters(cx: Lowering, nodes: readonly TS.TypeParameterDeclaration[]): string[] {
  skipTypes(cx, nodes);
  return nodes.map((node) => nameOf(node.name));
}

/** Passes over a type that leaves no facts. The compiler keeps an import that a key such as `{ [KEY]: T }` names. */
export function skipType(cx: Lowering, node: TS.Node | undefined): void {
  if (node === undefined || node.kind <= Kind.LastToken || !cx.descend(node, SYNTAX_NESTING_COST)) return;
  if (node.kind === Kind.ComputedPropertyName) lowerExpression(cx, (node as TS.ComputedPropertyName).expression);
  else node.forEachChild((child) => skipType(cx, child));
  cx.ascend(SYNTAX_NESTING_COST);
}

export function skipTypes(cx: Lowering, nodes: readonly TS.Node[] | undefined): void {
  if (nodes) for (const node of nodes) skipType(cx, node);
}
