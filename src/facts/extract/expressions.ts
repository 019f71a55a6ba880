import { SYNTAX_NESTING_COST } from '../limits.js';
import type { Call, Expression, Identifier, Key, Member, OtherExpression, Property, Spread } from '../syntax.js';
import { lowerClass } from './classes.js';
import { Kind, nameOf, type TS, ts } from './compiler.js';
import { lowerFunction } from './functions.js';
import { lowerJsx } from './jsx.js';
import type { Lowering } from './lowering.js';
import { noteAssignment, noteChange, noteChangeByCall } from './mutations.js';
import { lowerTypes, skipType, skipTypes } from './types.js';

/** The compiler's `Expression` is not a union, so a `switch` cannot narrow it. */
type KnownExpression =
  | TS.Identifier
  | TS.PrivateIdentifier
  | TS.StringLiteral
  | TS.NoSubstitutionTemplateLiteral
  | TS.NumericLiteral
  | TS.BigIntLiteral
  | TS.RegularExpressionLiteral
  | TS.BooleanLiteral
  | TS.NullLiteral
  | TS.ThisExpression
  | TS.SuperExpression
  | TS.PropertyAccessExpression
  | TS.ElementAccessExpression
  | TS.CallExpression
  | TS.NewExpression
  | TS.ObjectLiteralExpression
  | TS.ArrayLiteralExpression
  | TS.OmittedExpression
  | TS.ArrowFunction
  | TS.FunctionExpression
  | TS.ClassExpression
  | TS.BinaryExpression
  | TS.ConditionalExpression
  | TS.PrefixUnaryExpression
  | TS.PostfixUnaryExpression
  | TS.TypeOfExpression
  | TS.VoidExpression
  | TS.DeleteExpression
  | TS.AwaitExpression
  | TS.YieldExpression
  | TS.TemplateExpression
  | TS.TaggedTemplateExpression
  | TS.ParenthesizedExpression
  | TS.AsExpression
  | TS.SatisfiesExpression
  | TS.TypeAssertion
  | TS.NonNullExpression
  | TS.ExpressionWithTypeArguments
  | TS.MetaProperty
  | TS.JsxElement
  | TS.JsxSelfClosingElement
  | TS.JsxFragment;

/** The depth that one more link in a chain costs. */
export const LINK_COST = 1;

export function lowerExpression(cx: Lowering, node: TS.Expression, cost: number = SYNTAX_NESTING_COST): Expression {
  if (node.kind === Kind.Identifier) return lowerReference(cx, node as TS.Identifier);
  if (!cx.descend(node, cost)) return other(cx, node, 'too-deep');
  const lowered = lowerByKind(cx, node as KnownExpression);
  cx.ascend(cost);
  return lowered;
}

function lowerReference(cx: Lowering, node: TS.Identifier): Identifier | OtherExpression {
  const name = nameOf(node);
  if (name === '') return other(cx, node, 'invalid');
  cx.read(name);
  return { kind: 'identifier', pos: cx.start(node), end: node.end, name };
}

function lowerByKind(cx: Lowering, node: KnownExpression): Expression {
  const pos = cx.start(node);
  const { end } = node;
  switch (node.kind) {
    case Kind.PropertyAccessExpression:
    case Kind.ElementAccessExpression: {
      const object = lowerExpression(cx, node.expression, LINK_COST);
      const key =
        node.kind === Kind.PropertyAccessExpression ? nameOf(node.name) : lowerComputedKey(cx, node.argumentExpression);
      const member: Member = { kind: 'member', pos, end, object, key };
      if (node.questionDotToken) member.optional = true;
      return member;
    }
    case Kind.CallExpression:
    case Kind.NewExpression:
      return lowerCall(cx, node, pos);
    case Kind.StringLiteral:
    case Kind.NoSubstitutionTemplateLiteral:
      return { kind: 'literal', pos, end, value: node.text };
    case Kind.ThisKeyword:
      return { kind: 'this', pos, end };
    case Kind.ObjectLiteralExpression:
      return { kind: 'object', pos, end, properties: node.properties.map((each) => lowerProperty(cx, each)) };
    case Kind.BinaryExpression:
      return lowerBinary(cx, node, pos);
    case Kind.ArrowFunction:
    case Kind.FunctionExpression:
      return lowerFunction(cx, node);
    case Kind.AwaitExpression:
      return { kind: 'await', pos, end, value: lowerExpression(cx, node.expression) };
    case Kind.NumericLiteral: {
      const value = Number(node.text);
      // JSON has no way to write 1e999.
      if (value === Infinity) return { kind: 'identifier', pos, end, name: 'Infinity' };
      return { kind: 'literal', pos, end, value };
    }
    case Kind.TrueKeyword:
    case Kind.FalseKeyword:
      return { kind: 'literal', pos, end, value: node.kind === Kind.TrueKeyword };
    case Kind.NullKeyword:
      return { kind: 'literal', pos, end, value: null };
    case Kind.ArrayLiteralExpression:
      return { kind: 'array', pos, end, elements: node.elements.map((each) => lowerElement(cx, each)) };
    case Kind.ParenthesizedExpression:
      return lowerExpression(cx, node.expression);
    case Kind.PrefixUnaryExpression:
    case Kind.PostfixUnaryExpression:
      return lowerUnary(cx, node, ts.tokenToString(node.operator) ?? '', node.operand);
    case Kind.TemplateExpression: {
      const texts = [node.head.text, ...node.templateSpans.map((span) => span.literal.text)];
      const expressions = node.templateSpans.map((span) => lowerExpression(cx, span.expression));
      return { kind: 'template', pos, end, texts, expressions };
    }
    case Kind.ConditionalExpression: {
      const test = lowerExpression(cx, node.condition);
      const consequent = lowerExpression(cx, node.whenTrue);
      const alternate = lowerExpression(cx, node.whenFalse, LINK_COST);
      return { kind: 'conditional', pos, end, test, consequent, alternate };
    }
    case Kind.AsExpression:
    case Kind.SatisfiesExpression:
    case Kind.TypeAssertionExpression:
      skipType(cx, node.type);
      return lowerExpression(cx, node.expression);
    case Kind.NonNullExpression:
      return lowerExpression(cx, node.expression, LINK_COST);
    case Kind.ExpressionWithTypeArguments:
      skipTypes(cx, node.typeArguments);
      return lowerExpression(cx, node.expression);
    case Kind.JsxElement:
    case Kind.JsxSelfClosingElement:
    case Kind.JsxFragment:
      return lowerJsx(cx, node);
    case Kind.SuperKeyword:
      return { kind: 'super', pos, end };
    case Kind.TypeOfExpression:
      return lowerUnary(cx, node, 'typeof', node.expression);
    case Kind.VoidExpression:
      return lowerUnary(cx, node, 'void', node.expression);
    case Kind.DeleteExpression:
      return lowerUnary(cx, node, 'delete', node.expression);
    case Kind.ClassExpression:
      return lowerClass(cx, node);
    case Kind.OmittedExpression:
      return { kind: 'identifier', pos, end, name: 'undefined' };
    case Kind.TaggedTemplateExpression: {
      const spans = node.template.kind === Kind.TemplateExpression ? node.template.templateSpans : [];
      skipTypes(cx, node.typeArguments);
      return other(cx, node, 'tagged-template', [node.tag, ...spans.map((span) => span.expression)]);
    }
    case Kind.YieldExpression:
      return other(cx, node, 'yield', node.expression ? [node.expression] : []);
    case Kind.RegularExpressionLiteral:
      return other(cx, node, 'regex');
    case Kind.BigIntLiteral:
      return other(cx, node, 'bigint');
    case Kind.MetaProperty:
    case Kind.PrivateIdentifier:
      return other(cx, node, 'meta');
    default:
      return other(cx, node, 'invalid');
  }
}

function other(
  cx: Lowering,
  node: TS.Node,
  syntax: OtherExpression['syntax'],
  parts: TS.Expression[] = [],
): OtherExpression {
  const children = parts.map((part) => lowerExpression(cx, part));
  return { kind: 'other', pos: cx.start(node), end: node.end, syntax, children };
}

function lowerCall(cx: Lowering, node: TS.CallExpression | TS.NewExpression, pos: number): Expression {
  const { end } = node;
  const first = node.arguments?.[0];
  if (node.expression.kind === Kind.ImportKeyword && first) {
    const specifier = lowerExpression(cx, first);
    for (const options of node.arguments?.slice(1) ?? []) lowerElement(cx, options);
    noteRequest(cx, 'dynamic', node, specifier);
    return { kind: 'import', pos, end, specifier };
  }
  const callee = lowerExpression(cx, node.expression, LINK_COST);
  const args = node.arguments?.map((each) => lowerElement(cx, each)) ?? [];
  const call: Call = { kind: node.kind === Kind.CallExpression ? 'call' : 'new', pos, end, callee, args };
  if (node.typeArguments) call.typeArgs = lowerTypes(cx, node.typeArguments);
  if (node.kind === Kind.NewExpression) return call;
  if (node.questionDotToken) call.optional = true;
  if (callee.kind === 'identifier' && callee.name === 'require') {
    noteRequest(cx, cx.runsLater ? 'dynamic' : 'require', node, args[0]);
  }
  noteChangeByCall(cx, call);
  return call;
}

function noteRequest(cx: Lowering, kind: 'require' | 'dynamic', node: TS.Node, argument?: Expression | Spread): void {
  if (argument?.kind !== 'literal' || typeof argument.value !== 'string') return;
  cx.requests.push({ kind, pos: cx.start(node), end: node.end, specifier: argument.value, bindings: [] });
}

function lowerUnary(cx: Lowering, node: TS.Node, operator: string, inner: TS.Expression): Expression {
  const operand = lowerExpression(cx, inner);
  if (operator === '++' || operator === '--' || operator === 'delete') noteChange(cx, operand);
  return { kind: 'unary', pos: cx.start(node), end: node.end, operator, operand };
}

function lowerBinary(cx: Lowering, node: TS.BinaryExpression, pos: number): Expression {
  const token = node.operatorToken.kind;
  const operator = ts.tokenToString(token) ?? '';
  const left = lowerExpression(cx, node.left, LINK_COST);
  if (token < Kind.FirstAssignment || token > Kind.LastAssignment) {
    return { kind: 'binary', pos, end: node.end, operator, left, right: lowerExpression(cx, node.right) };
  }
  noteAssignment(cx, left);
  const value = lowerExpression(cx, node.right, LINK_COST);
  return { kind: 'assignment', pos, end: node.end, operator, target: left, value };
}

function lowerElement(cx: Lowering, node: TS.Expression): Expression | Spread {
  return node.kind === Kind.SpreadElement ? lowerSpread(cx, node as TS.SpreadElement) : lowerExpression(cx, node);
}

export function lowerSpread(
  cx: Lowering,
  node: TS.SpreadElement | TS.SpreadAssignment | TS.JsxSpreadAttribute,
): Spread {
  return { kind: 'spread', pos: cx.start(node), end: node.end, value: lowerExpression(cx, node.expression) };
}

function lowerProperty(cx: Lowering, node: TS.ObjectLiteralElementLike): Property | Spread {
  if (node.kind === Kind.SpreadAssignment) return lowerSpread(cx, node);
  const pos = cx.start(node);
  const { end } = node;
  const key = lowerKey(cx, node.name);
  if (node.kind === Kind.PropertyAssignment) {
    return { kind: 'property', pos, end, key, value: lowerExpression(cx, node.initializer) };
  }
  if (node.kind === Kind.ShorthandPropertyAssignment) {
    const target = lowerExpression(cx, node.name);
    if (!node.objectAssignmentInitializer) return { kind: 'property', pos, end, key, value: target };
    noteChange(cx, target);
    const value = lowerExpression(cx, node.objectAssignmentInitializer);
    return { kind: 'property', pos, end, key, value: { kind: 'assignment', pos, end, operator: '=', target, value } };
  }
  const property: Property = { kind: 'property', pos, end, key, value: lowerFunction(cx, node) };
  if (node.kind !== Kind.MethodDeclaration) property.accessor = node.kind === Kind.GetAccessor ? 'get' : 'set';
  return property;
}

export function lowerKey(cx: Lowering, name: TS.PropertyName): Key {
  if (name.kind === Kind.Identifier) return nameOf(name);
  return name.kind === Kind.ComputedPropertyName ? lowerComputedKey(cx, name.expression) : name.text;
}

function lowerComputedKey(cx: Lowering, node: TS.Expression): Key {
  const key = lowerExpression(cx, node);
  const isName = key.kind === 'literal' && (typeof key.value === 'string' || typeof key.value === 'number');
  return isName ? String(key.value) : key;
}
