import type { Site, SourceFile } from '../../facts/source-file.js';
import type { Expression, Node, Span } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { localsIn } from './local-scope.js';
import { namePathOf, PACKAGES, ROUTER_FACTORIES } from './names.js';

/** The names and files that a piece of code refers to. It depends on nothing but the code's own file. */
export interface Mentions {
  /** Each path once. `isEmptyTag` is set where it is written as an element without children. */
  names: Map<string, { path: [string, ...string[]]; span: Span; isEmptyTag: boolean; isLocal: boolean }>;
  imports: { specifier: string | undefined; span: Span }[];
}

const mentionsByRoot = new WeakMap<Node, Mentions>();

/** What is inside a `<Route>` or a router belongs to those routes, and is left out. */
export function mentionsIn(file: SourceFile, root: Node): Mentions {
  const known = mentionsByRoot.get(root);
  if (known) return known;
  const mentions: Mentions = { names: new Map(), imports: [] };
  const { declared } = localsIn(file, root);
  const routing = routingNamesIn(file);
  const isRouting = (node: Expression | string): boolean => routing.has(namePathOf(node)?.at(-1) ?? '');
  walk(file, root, (node, ancestors) => {
    if ((node.kind === 'jsx' && isRouting(node.tag)) || (node.kind === 'call' && isRouting(node.callee))) return false;
    if (node.kind === 'import') {
      const specifier = node.specifier.kind === 'literal' ? String(node.specifier.value) : undefined;
      mentions.imports.push({ specifier, span: node });
    }
    const path = (node.kind === 'identifier' || node.kind === 'member') && namePathOf(node);
    if (!path) return true;
    const parent = ancestors.at(-1);
    const isEmptyTag = parent?.kind === 'jsx' && parent.tag === node && parent.children.length === 0;
    const key = path.join('.');
    if (isEmptyTag || !mentions.names.has(key)) {
      mentions.names.set(key, { path, span: node, isEmptyTag, isLocal: declared.has(path[0]) });
    }
    return false;
  });
  mentionsByRoot.set(root, mentions);
  return mentions;
}

function routingNamesIn({ facts }: SourceFile): Set<string> {
  const bindings = facts.requests.flatMap(({ specifier, bindings }) => (PACKAGES.includes(specifier) ? bindings : []));
  return new Set(
    bindings.filter(({ imported }) => imported === 'Route' || ROUTER_FACTORIES.has(imported)).map(({ local }) => local),
  );
}

export function overlap(a: Site, b: Site): boolean {
  return a.file === b.file && a.span.pos < b.span.end && b.span.pos < a.span.end;
}
