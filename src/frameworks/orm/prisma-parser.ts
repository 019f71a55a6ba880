import { createRequire } from 'node:module';
import type { Schema } from '@mrleebo/prisma-ast';

type Parser = typeof import('@mrleebo/prisma-ast');

let parser: Parser | undefined;

/**
 * As it loads, the package looks for a config of its own in the current folder and above, and runs one that is
 * JavaScript. That folder can be the code under review, so the search is answered here.
 */
function loadParser(): Parser {
  const load = createRequire(import.meta.url);
  const finder: { lilconfigSync: unknown } = createRequire(load.resolve('@mrleebo/prisma-ast'))('lilconfig');
  const { lilconfigSync } = finder;
  const config = { parser: { nodeLocationTracking: 'full' } };
  finder.lilconfigSync = (): object => ({ search: (): object => ({ config }) });
  try {
    return load('@mrleebo/prisma-ast');
  } finally {
    finder.lilconfigSync = lilconfigSync;
  }
}

/** The parser predates them. Strings and line comments are matched only to be passed over, and lines are kept. */
function withoutBlockComments(text: string): string {
  return text.replace(/"(?:\\.|[^"\\\n])*"?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, (found) =>
    found.startsWith('/*') ? found.replace(/[^\n]/g, ' ') : found,
  );
}

/** A schema's blocks with their lines, or the line at which it cannot be read. */
export function parsePrisma(text: string): Schema | { type: 'error'; line: number } {
  parser ??= loadParser();
  try {
    return parser.getSchema(withoutBlockComments(text.replaceAll('\r\n', '\n')));
  } catch (error) {
    return { type: 'error', line: (error as { token?: { startLine?: number } }).token?.startLine || 1 };
  }
}
