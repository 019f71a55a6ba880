import type { ClassMember, ClassNode, Field, Method, StaticBlock } from '../syntax.js';
import { hasModifier, Kind, nameOf, type TS } from './compiler.js';
import { lowerExpression, lowerKey } from './expressions.js';
import { lowerFunction } from './functions.js';
import type { Lowering } from './lowering.js';
import { accessibilityOf, lowerDecorators } from './modifiers.js';
import { lowerBlock } from './statements.js';
import { lowerHeritage, lowerType, lowerTypeParameters, lowerTypes, skipType } from './types.js';

type MethodLike = TS.MethodDeclaration | TS.ConstructorDeclaration | TS.AccessorDeclaration;
type KnownMember = MethodLike | TS.PropertyDeclaration | TS.ClassStaticBlockDeclaration | TS.IndexSignatureDeclaration;

/** `topLevelName` is the top-level name that holds the class, if one does. */
export function lowerClass(cx: Lowering, node: TS.ClassLikeDeclaration, topLevelName?: string): ClassNode {
  const namePos = node.name ? cx.start(node.name) : cx.start(node, node.modifiers?.end);
  const lowered: ClassNode = { kind: 'class', pos: cx.start(node), end: node.end, namePos, members: [] };
  cx.hasInnerClass ||= topLevelName === undefined || node.kind === Kind.ClassExpression;
  if (node.name) lowered.name = nameOf(node.name);
  const decorators = lowerDecorators(cx, node);
  if (decorators) lowered.decorators = decorators;
  if (node.typeParameters) lowered.typeParameters = lowerTypeParameters(cx, node.typeParameters);
  if (hasModifier(node, Kind.AbstractKeyword)) lowered.abstract = true;

  cx.scopes.open();
  if (node.kind === Kind.ClassExpression && lowered.name && lowered.name !== topLevelName) {
    cx.scopes.declare(lowered.name);
  }
  for (const { token, types } of node.heritageClauses ?? []) {
    const [base] = types;
    if (token === Kind.ImplementsKeyword) lowered.implements = types.map((type) => lowerHeritage(cx, type));
    else if (base) {
      lowered.extends = lowerExpression(cx, base.expression);
      if (base.typeArguments) lowered.extendsTypeArgs = lowerTypes(cx, base.typeArguments);
    }
  }
  for (const each of node.members) {
    const member = lowerMember(cx, each as KnownMember, topLevelName);
    if (member && !repeatsSignature(member, lowered.members.at(-1))) lowered.members.push(member);
  }
  cx.scopes.close();
  return lowered;
}

/** Abstract and ambient overloads have no implementation, so the first signature stands for them all. */
function repeatsSignature(member: ClassMember, previous: ClassMember | undefined): boolean {
  if (member.kind !== 'method' || previous?.kind !== 'method' || member.value.body !== undefined) return false;
  return member.key === previous.key && member.role === previous.role && member.static === previous.static;
}

function lowerMember(cx: Lowering, node: KnownMember, className: string | undefined): ClassMember | undefined {
  switch (node.kind) {
    case Kind.PropertyDeclaration:
      return lowerField(cx, node, className);
    case Kind.MethodDeclaration:
      return lowerMethod(cx, node, 'method', className);
    case Kind.Constructor:
      return lowerMethod(cx, node, 'constructor', className);
    case Kind.GetAccessor:
      return lowerMethod(cx, node, 'get', className);
    case Kind.SetAccessor:
      return lowerMethod(cx, node, 'set', className);
    case Kind.ClassStaticBlockDeclaration:
      return lowerStaticBlock(cx, node, className);
    default:
      skipType(cx, node);
      return undefined;
  }
}

function lowerMethod(
  cx: Lowering,
  node: MethodLike,
  role: Method['role'],
  className: string | undefined,
): Method | undefined {
  const key = node.kind === Kind.Constructor ? 'constructor' : lowerKey(cx, node.name);
  const value = lowerFunction(cx, node, hasModifier(node, Kind.StaticKeyword) ? className : undefined);
  const method: Method = { kind: 'method', pos: value.pos, end: node.end, key, role, value };
  addModifiers(cx, node, method);
  return node.body || method.abstract || cx.ambient ? method : undefined;
}

function lowerField(cx: Lowering, node: TS.PropertyDeclaration, className: string | undefined): Field {
  const field: Field = { kind: 'field', pos: cx.start(node), end: node.end, key: '' };
  // The decorators of a `declare` field are emitted; nothing else of it is.
  addModifiers(cx, node, field);
  const { ambient, runsLater, thisClass } = cx;
  cx.ambient ||= hasModifier(node, Kind.DeclareKeyword);
  field.key = lowerKey(cx, node.name);
  if (node.type) field.type = lowerType(cx, node.type);
  cx.runsLater ||= !field.static;
  cx.thisClass = field.static ? className : undefined;
  if (node.initializer) field.initializer = lowerExpression(cx, node.initializer);
  cx.ambient = ambient;
  cx.runsLater = runsLater;
  cx.thisClass = thisClass;
  if (hasModifier(node, Kind.ReadonlyKeyword)) field.readonly = true;
  if (node.questionToken) field.optional = true;
  return field;
}

function lowerStaticBlock(cx: Lowering, node: TS.ClassStaticBlockDeclaration, className?: string): StaticBlock {
  const { thisClass } = cx;
  cx.thisClass = className;
  const body = lowerBlock(cx, node.body, true);
  cx.thisClass = thisClass;
  return { kind: 'static-block', pos: cx.start(node), end: node.end, body };
}

function addModifiers(cx: Lowering, node: MethodLike | TS.PropertyDeclaration, member: Method | Field): void {
  const decorators = lowerDecorators(cx, node);
  if (decorators) member.decorators = decorators;
  const accessibility = accessibilityOf(node);
  if (accessibility) member.accessibility = accessibility;
  if (hasModifier(node, Kind.StaticKeyword)) member.static = true;
  if (hasModifier(node, Kind.AbstractKeyword)) member.abstract = true;
}
