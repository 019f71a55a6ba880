import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

// The build leaves the analysis as one script, and V8's bytecode for it and for the parser. Bytecode is code, so it
// is never kept in the cache folder, which CI may restore from a pull request.

export interface Precompiled {
  source: string;
  bytecode: string;
}

const SEAL_BYTES = 4;

const require = createRequire(import.meta.url);
const built = (name: string): string => fileURLToPath(new URL(`../precompiled/${name}`, import.meta.url));
const engine = `${process.arch}-${process.versions.v8}`;

export const BUNDLE: Precompiled = { source: built('cli.cjs'), bytecode: built(`cli-${engine}.bin`) };
export const PARSER: Precompiled = {
  source: createRequire(require.resolve('ts-morph')).resolve('@ts-morph/common/dist/typescript.js'),
  bytecode: built(`parser-${engine}.bin`),
};

export function loadBundle(): unknown {
  return load(BUNDLE);
}

/** Whoever first requires the parser gets it from its bytecode. */
export function registerPrecompiledParser(): void {
  let parser: unknown;
  const module = Object.assign(new Module(PARSER.source), { filename: PARSER.source, loaded: true });
  function get(): unknown {
    // Without bytecode, `load` requires the file in the usual way.
    delete require.cache[PARSER.source];
    parser ??= load(PARSER);
    require.cache[PARSER.source] = module;
    return parser;
  }
  require.cache[PARSER.source] = Object.defineProperty(module, 'exports', { get });
}

/** Bytecode that is missing, damaged or for another version only costs time. */
function load({ source, bytecode }: Precompiled): unknown {
  const stored = readIfPresent(bytecode);
  if (!stored) return require(source);
  const text = readFileSync(source);
  const data = stored.subarray(SEAL_BYTES);
  const isIntact = sealOf(text, data).equals(stored.subarray(0, SEAL_BYTES));
  return runModule(compileModule(source, text, isIntact ? data : undefined), source);
}

function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** V8 itself checks no more of the source than its length, and nothing of the bytecode. */
export function sealOf(text: Buffer, data: Buffer): Buffer {
  return Buffer.from(Uint32Array.of(crc32(data, crc32(text))).buffer);
}

export function compileModule(filename: string, text: Buffer, cachedData?: Buffer): Script {
  return new Script(Module.wrap(text.toString(isAscii(text) ? 'latin1' : 'utf8')), { filename, cachedData });
}

export function runModule(script: Script, filename: string): unknown {
  const module = { exports: {} };
  script.runInThisContext()(module.exports, createRequire(filename), module, filename, dirname(filename));
  return module.exports;
}
