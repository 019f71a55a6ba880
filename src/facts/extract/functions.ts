import { SYNTAX_NESTING_COST } from '../limits.js';
import type { Decorator, FunctionNode, Parameter, Statement } from '../syntax.js';
import { hasModifier, Kind, nameOf, type TS } from './compiler.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';
import { accessibilityOf, lowerDecorators } from './modifiers.js';
import { lowerPattern } from './patterns.js';
import { lowerBlock } from './statements.js';
import { lowerType, lowerTypeParameters, skipType } from './types.js';

/** `thisClass` is the top-level class that `this` stands for, in a static method. */
export function lowerFunction(cx: Lowering, node: TS.FunctionLikeDeclaration, thisClass?: string): FunctionNode {
  const fn: FunctionNode = { kind: 'function', pos: cx.start(node), end: node.end, parameters: [] };
  if (!cx.descend(node, SYNTAX_NESTING_COST)) return fn;
  // Decorators run outside the function: in `@Inject(config) config`, the parameter shadows nothing.
  const decorators = node.parameters.map((parameter) => lowerDecorators(cx, parameter));

  const { inFunction, runsLater, thisClass: outerClass } = cx;
  cx.inFunction = true;
  cx.runsLater = true;
  if (node.kind === Kind.ArrowFunction) fn.arrow = true;
  else cx.thisClass = thisClass;
  cx.scopes.open();

  if ((node.kind === Kind.FunctionExpression || node.kind === Kind.FunctionDeclaration) && node.name) {
    fn.name = nameOf(node.name);
    if (node.kind === Kind.FunctionExpression) cx.scopes.declare(fn.name);
  }
  node.parameters.forEach((parameter, index) => {
    if (parameter.name.kind === Kind.Identifier && nameOf(parameter.name) === 'this') skipType(cx, parameter.type);
    else fn.parameters.push(lowerParameter(cx, parameter, decorators[index]));
  });
  if (node.typeParameters) fn.typeParameters = lowerTypeParameters(cx, node.typeParameters);
  if (node.type) fn.returnType = lowerType(cx, node.type);
  if (node.body) fn.body = lowerBody(cx, node.body, inFunction);
  if (hasModifier(node, Kind.AsyncKeyword)) fn.async = true;
  if (node.asteriskToken) fn.generator = true;

  cx.scopes.close();
  cx.inFunction = inFunction;
  cx.runsLater = runsLater;
  cx.thisClass = outerClass;
  cx.ascend(SYNTAX_NESTING_COST);
  return fn;
}

function lowerBody(cx: Lowering, body: TS.ConciseBody, isNested: boolean): Statement[] | number {
  if (body.kind !== Kind.Block) {
    return [{ kind: 'return', pos: cx.start(body), end: body.end, value: lowerExpression(cx, body) }];
  }
  const statements = lowerBlock(cx, body as TS.Block, true);
  return isNested ? statements : cx.bodies.push(statements) - 1;
}

function lowerParameter(cx: Lowering, node: TS.ParameterDeclaration, decorators: Decorator[] | undefined): Parameter {
  const target = lowerPattern(cx, node.name);
  const parameter: Parameter = { kind: 'parameter', pos: cx.start(node), end: node.end, target };
  if (node.type) parameter.type = lowerType(cx, node.type);
  if (node.initializer) parameter.initializer = lowerExpression(cx, node.initializer);
  if (decorators) parameter.decorators = decorators;
  const accessibility = accessibilityOf(node);
  if (accessibility) parameter.accessibility = accessibility;
  if (hasModifier(node, Kind.ReadonlyKeyword)) parameter.readonly = true;
  if (node.questionToken) parameter.optional = true;
  if (node.dotDotDotToken) parameter.rest = true;
  return parameter;
}
