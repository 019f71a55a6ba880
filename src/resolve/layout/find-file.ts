import { join } from '../../source/paths.js';
import { textAt } from './json.js';
import { firstOf } from './lazy.js';
import type { Tree } from './tree.js';

const IMPLIED_EXTENSIONS = ['.ts', '.tsx', '.d.ts', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];

const COMPILED_FROM: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.d.ts', '.js', '.jsx'],
  '.jsx': ['.tsx', '.ts', '.d.ts', '.jsx'],
  '.mjs': ['.mts', '.d.mts', '.mjs'],
  '.cjs': ['.cts', '.d.cts', '.cjs'],
};

/** The file that an import of `path` loads, by TypeScript's rules for extensions and folders. */
export function findFile(tree: Tree, path: string): string | undefined {
  return findAsFile(tree, path) ?? findInFolder(tree, path);
}

export function findInFolder(tree: Tree, folder: string): string | undefined {
  const manifest = tree.data(join(folder, 'package.json'));
  const entries = [textAt(manifest, 'types'), textAt(manifest, 'main'), 'index'];
  return firstOf(entries, (entry) => (entry ? findAsFile(tree, join(folder, entry)) : undefined));
}

export function isTypeScriptSource(path: string): boolean {
  return /(?<!\.d)\.([cm]?ts|tsx)$/.test(path);
}

function findAsFile(tree: Tree, path: string): string | undefined {
  const written = /\.(jsx?|[cm]js)$/.exec(path)?.[0] ?? '';
  // `./a.css` is the asset itself, but `./cli` beside cli.ts is not a shell script of that name.
  if (/\.\w+$/.test(path) && !written && tree.has(path)) return path;
  const stem = path.slice(0, path.length - written.length);
  return withExtension(tree, stem, COMPILED_FROM[written] ?? []) ?? withExtension(tree, path, IMPLIED_EXTENSIONS);
}

function withExtension(tree: Tree, stem: string, extensions: string[]): string | undefined {
  for (const extension of extensions) {
    const path = stem + extension;
    if (tree.has(path)) return path;
  }
  return undefined;
}
