import type { FileFacts } from '../file-facts.js';
import type { Span } from '../syntax.js';
import { Kind, skipTrivia, type TS } from './compiler.js';

const DIRECTIVE = /^[\s*]*((?:wirecheck|nestjs-doctor)-.*)$/s;

/** Few files mention a directive at all, and only those pay for telling comments from strings. */
export function findDirectives(source: TS.SourceFile): FileFacts['directives'] {
  const { text } = source;
  if (!text.includes('wirecheck-') && !text.includes('nestjs-doctor-')) return [];
  const directives: FileFacts['directives'] = [];
  let from = 0;
  for (const literal of [...literalSpans(source), { pos: text.length, end: text.length }]) {
    for (const match of text.slice(from, literal.pos).matchAll(/\/\/(.*)|\/\*([\s\S]*?)(?:\*\/|$)/g)) {
      const directive = DIRECTIVE.exec(match[1] ?? match[2] ?? '')?.[1];
      if (directive === undefined) continue;
      const pos = from + match.index;
      directives.push({ pos, end: pos + match[0].length, text: directive.replaceAll('\r\n', '\n').trimEnd() });
    }
    from = literal.end;
  }
  return directives;
}

/** The tokens in which `//` and `/*` start no comment, in source order. */
function literalSpans(source: TS.SourceFile): Span[] {
  const spans: Span[] = [];
  const pending: TS.Node[] = [source];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind >= Kind.FirstLiteralToken && node.kind <= Kind.LastTemplateToken) {
      const pos = node.kind === Kind.JsxText ? node.pos : skipTrivia(source.text, node.pos);
      spans.push({ pos: Math.min(pos, node.end), end: node.end });
    }
    node.forEachChild((child) => void pending.push(child));
  }
  return spans.sort((a, b) => a.pos - b.pos);
}
