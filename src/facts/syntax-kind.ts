/** How a file is read. `js` may be CommonJS, `mjs` may not, and both allow JSX. */
export type SyntaxKind = 'ts' | 'tsx' | 'd.ts' | 'js' | 'mjs';

export function syntaxKindOf(path: string): SyntaxKind {
  if (path.endsWith('.tsx')) return 'tsx';
  if (path.endsWith('.js') || path.endsWith('.cjs')) return 'js';
  if (path.endsWith('.jsx') || path.endsWith('.mjs')) return 'mjs';
  return /\.d\.[cm]?ts$/.test(path) ? 'd.ts' : 'ts';
}
