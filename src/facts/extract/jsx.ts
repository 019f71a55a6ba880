import type { Expression, JsxElement, Property, Spread } from '../syntax.js';
import { Kind, nameOf, type TS } from './compiler.js';
import { lowerExpression, lowerSpread } from './expressions.js';
import type { Lowering } from './lowering.js';
import { skipTypes } from './types.js';

export function lowerJsx(cx: Lowering, node: TS.JsxElement | TS.JsxSelfClosingElement | TS.JsxFragment): JsxElement {
  const element: JsxElement = {
    kind: 'jsx',
    pos: cx.start(node),
    end: node.end,
    tag: '',
    attributes: [],
    children: [],
  };
  if (node.kind !== Kind.JsxFragment) {
    const opening = node.kind === Kind.JsxElement ? node.openingElement : node;
    skipTypes(cx, opening.typeArguments);
    element.tag = lowerTag(cx, opening.tagName);
    element.attributes = opening.attributes.properties.map((each) => lowerAttribute(cx, each));
  }
  if (node.kind === Kind.JsxSelfClosingElement) return element;
  for (const child of node.children) {
    if (child.kind === Kind.JsxText) continue;
    const value = child.kind === Kind.JsxExpression ? child.expression : child;
    if (value) element.children.push(lowerExpression(cx, value));
  }
  return element;
}

function lowerTag(cx: Lowering, tag: TS.JsxTagNameExpression): string | Expression {
  if (tag.kind === Kind.JsxNamespacedName) return jsxName(tag);
  if (tag.kind === Kind.Identifier && /^[a-z]|-/.test(nameOf(tag))) return nameOf(tag);
  return lowerExpression(cx, tag);
}

function lowerAttribute(cx: Lowering, node: TS.JsxAttributeLike): Property | Spread {
  if (node.kind === Kind.JsxSpreadAttribute) return lowerSpread(cx, node);
  const pos = cx.start(node);
  const { end, initializer } = node;
  const written = initializer?.kind === Kind.JsxExpression ? initializer.expression : initializer;
  const value: Expression = written ? lowerExpression(cx, written) : { kind: 'literal', pos, end, value: true };
  return { kind: 'property', pos, end, key: jsxName(node.name), value };
}

function jsxName(name: TS.JsxAttributeName): string {
  return name.kind === Kind.Identifier ? nameOf(name) : `${nameOf(name.namespace)}:${nameOf(name.name)}`;
}
