import { createRequire } from 'node:module';
import type { ts as TS } from 'ts-morph';

export type { TS };

const requireFromTsMorph = createRequire(createRequire(import.meta.url).resolve('ts-morph'));

/** The object that ts-morph exports as `ts`. Skipping its wrappers and Node's ESM export scan halves the load time. */
export const ts: typeof TS = requireFromTsMorph('@ts-morph/common/dist/typescript.js');

export const Kind = ts.SyntaxKind;

/** Exported by the compiler, but left out of its declarations. */
export const { skipTrivia } = ts as unknown as { skipTrivia(text: string, pos: number): number };

export function hasModifier(node: { modifiers?: readonly TS.ModifierLike[] }, kind: TS.SyntaxKind): boolean {
  if (node.modifiers === undefined) return false;
  for (const modifier of node.modifiers) if (modifier.kind === kind) return true;
  return false;
}

/** An identifier's `text` is a getter that unescapes, which only names with two leading underscores need. */
export function nameOf(node: TS.Identifier | TS.PrivateIdentifier): string {
  const escaped = node.escapedText as string;
  return escaped.charCodeAt(0) === 0x5f ? node.text : escaped;
}
