import type { Accessibility, Decorator } from '../syntax.js';
import { Kind, type TS } from './compiler.js';
import { lowerExpression } from './expressions.js';
import type { Lowering } from './lowering.js';

type Modified = { modifiers?: readonly TS.ModifierLike[] };

export function lowerDecorators(cx: Lowering, { modifiers }: Modified): Decorator[] | undefined {
  if (modifiers === undefined) return undefined;
  let decorators: Decorator[] | undefined;
  for (const node of modifiers) {
    if (node.kind !== Kind.Decorator) continue;
    const expression = lowerExpression(cx, node.expression);
    decorators ??= [];
    decorators.push({ kind: 'decorator', pos: cx.start(node), end: node.end, expression });
  }
  return decorators;
}

export function accessibilityOf({ modifiers }: Modified): Accessibility | undefined {
  if (modifiers === undefined) return undefined;
  for (const { kind } of modifiers) {
    if (kind === Kind.PrivateKeyword) return 'private';
    if (kind === Kind.PublicKeyword) return 'public';
    if (kind === Kind.ProtectedKeyword) return 'protected';
  }
  return undefined;
}
