import type { Token } from './plan.js';

/** How a token is declared, if it needs to be, and how it is named where it is used. */
export function spell({ name, kind }: Token): { declaration?: string; use: string } {
  const text = name.toLowerCase();
  switch (kind) {
    case 'class':
      return { use: name };
    case 'abstract':
      return { declaration: `export abstract class ${name} {}`, use: name };
    case 'string':
      return { declaration: `export const ${name} = '${text}';`, use: name };
    case 'literal':
      return { use: `'${text}'` };
    case 'symbol':
      return { declaration: `export const ${name} = Symbol('token');`, use: name };
    case 'symbolFor':
      return { use: `Symbol.for('${text}')` };
    case 'enum':
      return { declaration: `export enum ${name} {\n  Main = '${text}',\n}`, use: `${name}.Main` };
    case 'constEnum':
      return { declaration: `export const enum ${name} {\n  Main = '${text}',\n}`, use: `${name}.Main` };
    case 'member':
      return { declaration: `export const ${name} = { main: Symbol('main') } as const;`, use: `${name}.main` };
    case 'static':
      return { declaration: `export class ${name} {\n  static readonly KEY = '${text}';\n}`, use: `${name}.KEY` };
    case 'template':
      return { declaration: `export const ${name} = '${text}';`, use: `\`\${${name}}:main\`` };
    case 'function':
      return { declaration: `export const ${name} = (part: string) => '${text}.' + part;`, use: `${name}('main')` };
  }
}
