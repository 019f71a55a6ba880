import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ts as TypeScript } from 'ts-morph';
import type { Files } from '../cases.js';

const require = createRequire(import.meta.url);
const { ts } = require('ts-morph') as typeof import('ts-morph');

/** The project appears to sit here, so that it finds this repository's packages. Nothing is written. */
const ROOT = fileURLToPath(new URL('./project', import.meta.url)).replaceAll('\\', '/');

const DEFAULT_OPTIONS = { strict: true, experimentalDecorators: true, emitDecoratorMetadata: true };

const standardLibrary = new Map<string, string>(
  require('@ts-morph/common')
    .getLibFiles()
    .map((file: { fileName: string; text: string }) => [`/lib/${file.fileName}`, file.text]),
);
const parsedDeclarations = new Map<string, TypeScript.SourceFile | undefined>();
const packageResolutions = new Map<string, TypeScript.ResolvedModuleWithFailedLookupLocations>();
/** Saves reading a package.json again for each of the hundreds of declaration files in every program. */
const manifests = ts.createModuleResolutionCache(ROOT, (path) => path);

export interface Compiled {
  entry: string;
  /** The CommonJS text of a file. */
  emit(file: string): string;
  /** The project's file that a specifier names, if any. */
  resolve(specifier: string, from: string): string | undefined;
}

/** Compiles a whole program against the packages' real declarations, which decide elision and decorator metadata. */
export function compile(files: Files, entry: string): Compiled {
  const texts = new Map(Object.entries(files).map(([path, text]) => [`${ROOT}/${path}`, text]));
  const disk = overlay(texts);
  const options = optionsFor(`${ROOT}/${entry}`, texts, disk);

  const resolveModule = (specifier: string, from: string) => {
    const isLocal = texts.has(from);
    if (isLocal) {
      const local = ts.resolveModuleName(specifier, from, options, overlay(texts, false));
      if (local.resolvedModule) return local;
    }
    const key = `${isLocal ? '' : posix.dirname(from)}\0${specifier}`;
    const known = packageResolutions.get(key) ?? ts.resolveModuleName(specifier, from, options, disk);
    packageResolutions.set(key, known);
    return known;
  };

  const program = ts.createProgram(
    [...texts.keys()].filter((path) => /\.tsx?$/.test(path)),
    options,
    {
      ...disk,
      getSourceFile: (path) => {
        const text = texts.get(path);
        return text === undefined ? declarationFile(path) : ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
      },
      resolveModuleNameLiterals: (literals, from) => literals.map(({ text }) => resolveModule(text, from)),
      // Node's globals are slow to bind, and tsc looks up at run time a type that it does not know.
      resolveTypeReferenceDirectiveReferences: (names) =>
        names.map(() => ({ resolvedTypeReferenceDirective: undefined })),
      getModuleResolutionCache: () => manifests,
      getDefaultLibFileName: () => '/lib/lib.es2022.d.ts',
      getCurrentDirectory: () => ROOT,
      getCanonicalFileName: (path) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      writeFile: () => {},
    },
  );

  return {
    entry: `${ROOT}/${entry}`,
    emit(file) {
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`${posix.relative(ROOT, file)} is not TypeScript`);
      const [problem] = program.getSyntacticDiagnostics(source);
      if (problem) throw new SyntaxError(`${posix.relative(ROOT, file)}: ${problem.messageText}`);
      let output = '';
      program.emit(source, (_path, text) => {
        output = text;
      });
      return output;
    },
    resolve(specifier, from) {
      const file = resolveModule(specifier, from).resolvedModule?.resolvedFileName;
      return file !== undefined && texts.has(file) ? file : undefined;
    },
  };
}

function declarationFile(path: string) {
  if (!parsedDeclarations.has(path)) {
    const text = standardLibrary.get(path) ?? ts.sys.readFile(path);
    const parsing = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    parsedDeclarations.set(path, text === undefined ? undefined : ts.createSourceFile(path, text, parsing));
  }
  return parsedDeclarations.get(path);
}

function overlay(texts: Map<string, string>, withDisk = true) {
  const isOnDisk = (path: string) => withDisk && !path.startsWith(ROOT);
  return {
    fileExists: (path: string) => texts.has(path) || (isOnDisk(path) && ts.sys.fileExists(path)),
    readFile: (path: string) => texts.get(path) ?? (isOnDisk(path) ? ts.sys.readFile(path) : undefined),
  };
}

function optionsFor(entry: string, texts: Map<string, string>, disk: ReturnType<typeof overlay>) {
  const own = nearestOptions(posix.dirname(entry), texts, disk);
  return {
    target: ts.ScriptTarget.ES2022,
    ...own,
    paths: { ...workspacePaths(texts), ...own.paths },
    pathsBasePath: own.pathsBasePath ?? ROOT,
    module: ts.ModuleKind.CommonJS,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.es2022.d.ts'],
    types: [],
    libReplacement: false,
    noCheck: true,
    noEmit: false,
    declaration: false,
    sourceMap: false,
  } satisfies TypeScript.CompilerOptions;
}

function nearestOptions(
  folder: string,
  texts: Map<string, string>,
  disk: ReturnType<typeof overlay>,
): TypeScript.CompilerOptions {
  const path = `${folder}/tsconfig.json`;
  if (!texts.has(path)) return folder === ROOT ? DEFAULT_OPTIONS : nearestOptions(posix.dirname(folder), texts, disk);
  const host = { ...disk, useCaseSensitiveFileNames: true, readDirectory: () => [] };
  return ts.parseJsonConfigFileContent(ts.readConfigFile(path, disk.readFile).config, host, folder).options;
}

/** Stands in for building and linking each workspace package. */
function workspacePaths(texts: Map<string, string>) {
  const paths: Record<string, string[]> = {};
  for (const [path, text] of texts) {
    const name = path.endsWith('/package.json') ? JSON.parse(text).name : undefined;
    if (name === undefined) continue;
    paths[name] = [`${posix.dirname(path)}/src`];
    paths[`${name}/*`] = [`${posix.dirname(path)}/src/*`];
  }
  return paths;
}
