import { posix } from 'node:path';
import type { Files } from '../cases.js';
import { Random, shuffled } from './random.js';

/** Code with no imports. Every exported name is unique in the app, so that its uses can be found by spelling. */
export interface Declaration {
  /** What it exports, if anything. */
  name?: string;
  file: string;
  code: string;
}

export interface Linking {
  key: string;
  hasPathAlias: boolean;
  /** Folders with an `index.ts`. */
  barrels: Set<string>;
  /** Folders whose files import each other through it. */
  ownBarrels: Set<string>;
}

/** `XShape` in the code stands for a type-only import of `X`. */
export const TYPE_ONLY_SUFFIX = 'Shape';

const PACKAGE_EXPORTS = {
  '@nestjs/common': `applyDecorators CallHandler Catch ConfigurableModuleBuilder Controller DynamicModule forwardRef Get
    Global Inject Injectable InjectionToken MiddlewareConsumer mixin Module Optional Provider Query Scope SetMetadata
    Type UseFilters UseGuards UseInterceptors`,
  '@nestjs/core': 'APP_GUARD DiscoveryModule DiscoveryService ModuleRef NestFactory Reflector',
  '@nestjs/axios': 'HttpModule HttpService',
  '@nestjs/config': 'ConfigModule ConfigService',
  '@nestjs/jwt': 'JwtModule JwtService',
  '@nestjs/schedule': 'ScheduleModule SchedulerRegistry',
  '@nestjs/websockets': 'WebSocketGateway',
};

const IDENTIFIER = /(?<![\w'])(?<!\w\.)[A-Za-z]\w*/g;

/** Gathers declarations into files, and writes their import lines and the barrels. */
export function link(declarations: Declaration[], linking: Linking): Files {
  const homes = new Map<string, string>();
  for (const [name, exported] of Object.entries(PACKAGE_EXPORTS)) {
    for (const identifier of exported.split(/\s+/)) homes.set(identifier, name);
  }
  for (const { name, file } of declarations) if (name) homes.set(name, file);

  const files: Files = {};
  for (const file of new Set(declarations.map((declaration) => declaration.file))) {
    const parts = declarations.filter((declaration) => declaration.file === file).map(({ code }) => code);
    files[file] = withImports(file, parts.join('\n\n'), homes, linking);
  }
  for (const folder of linking.barrels) files[`${folder}/index.ts`] = writeBarrel(folder, homes, linking.key);
  return files;
}

export function relativeSpecifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to).replace(/\.ts$/, '');
  return path.startsWith('.') ? path : `./${path}`;
}

function withImports(file: string, code: string, homes: Map<string, string>, linking: Linking) {
  const namesBySpecifier = new Map<string, string[]>();
  const typeLines: string[] = [];
  const declaredHere = new Set([...code.matchAll(/const \{ (\w+) \} = await import/g)].map((match) => match[1]));
  for (const name of new Set(code.match(IDENTIFIER))) {
    const original = name.endsWith(TYPE_ONLY_SUFFIX) ? name.slice(0, -TYPE_ONLY_SUFFIX.length) : name;
    const home = homes.get(original);
    if (home === undefined || declaredHere.has(name)) continue;
    const specifier = specifierOf(file, home, linking);
    if (name !== original) {
      const imported = `import type { ${original} as ${name} } from '${specifier}';`;
      typeLines.push(home === file ? `type ${name} = ${original};` : imported);
    } else if (home !== file) {
      namesBySpecifier.set(specifier, [...(namesBySpecifier.get(specifier) ?? []), name]);
    }
  }

  const localNames = new Map<string, string>();
  const lines = shuffled(namesBySpecifier.keys(), `${linking.key}/${file}`).map((specifier) => {
    const names = namesBySpecifier.get(specifier)?.sort() ?? [];
    const random = new Random(`${linking.key}/${file}/${specifier}/spelling`);
    if (random.chance(0.06)) {
      const namespace = `from${specifier.replace(/\W+/g, '_')}`;
      for (const name of names) localNames.set(name, `${namespace}.${name}`);
      return `import * as ${namespace} from '${specifier}';`;
    }
    if (random.chance(0.06)) for (const name of names) localNames.set(name, `Imported${name}`);
    const bindings = names.map((name) => (localNames.has(name) ? `${name} as ${localNames.get(name)}` : name));
    return `import { ${bindings.join(', ')} } from '${specifier}';`;
  });
  const body = code.replace(IDENTIFIER, (name) => localNames.get(name) ?? name);
  return `${[...lines, ...typeLines, '', body].join('\n').trimStart()}\n`;
}

function specifierOf(file: string, home: string, { key, hasPathAlias, barrels, ownBarrels }: Linking) {
  if (home in PACKAGE_EXPORTS) return home;
  const random = new Random(`${key}/${file}/${home}`);
  const folder = posix.dirname(home);
  const viaBarrel = folder === posix.dirname(file) ? ownBarrels.has(folder) : random.chance(0.7);
  const target = viaBarrel && barrels.has(folder) ? `${folder}/index.ts` : home;
  if (hasPathAlias && random.chance(0.3)) return target.replace(/^src/, '@app').replace(/\.ts$/, '');
  const specifier = relativeSpecifier(file, target);
  return random.chance(0.1) ? `${specifier}.js` : specifier.replace(/\/index$/, '');
}

function writeBarrel(folder: string, homes: Map<string, string>, key: string) {
  const exported = [...homes].filter(([, file]) => posix.dirname(file) === folder);
  const lines = shuffled(new Set(exported.map(([, file]) => file)), `${key}/${folder}`).map((file) => {
    const names = exported.filter(([, home]) => home === file).map(([name]) => name);
    const clause = new Random(`${key}/${file}/barrel`).chance(0.7) ? '*' : `{ ${names.join(', ')} }`;
    return `export ${clause} from './${posix.basename(file, '.ts')}';\n`;
  });
  return lines.join('');
}
