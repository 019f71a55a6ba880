import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { compileFunction } from 'node:vm';
import type { Compiled } from './compile.js';

const requirePackage = createRequire(import.meta.url);

/** Runs an entry as Node runs CommonJS: a file in a cycle is seen with the exports that it has so far. */
export function runEntry(compiled: Compiled): void {
  const modules = new Map<string, { exports: unknown }>();

  function load(file: string): unknown {
    const started = modules.get(file);
    if (started) return started.exports;
    const module = { exports: {} };
    modules.set(file, module);
    const require = (specifier: string) => {
      const target = compiled.resolve(specifier, file);
      return target === undefined ? requirePackage(specifier) : load(target);
    };
    require.main = modules.get(compiled.entry);
    const parameters = ['exports', 'require', 'module', '__filename', '__dirname'];
    const body = compileFunction(compiled.emit(file), parameters, { filename: file });
    body.call(module.exports, module.exports, require, module, file, dirname(file));
    return module.exports;
  }

  load(compiled.entry);
}
