import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { compileFunction } from 'node:vm';
import type { ApplicationConfig, ApplicationRef, NgModuleRef, PlatformRef, StaticProvider, Type } from '@angular/core';
import { vi } from 'vitest';
import { ts } from '../../src/facts/extract/compiler.js';
import type { Files } from './cases.js';

const require = createRequire(import.meta.url);
require('reflect-metadata');
require('@angular/compiler');
const core: typeof import('@angular/core') = require('@angular/core');
const browser: typeof import('@angular/platform-browser') = require('@angular/platform-browser');
const server: typeof import('@angular/platform-server') = require('@angular/platform-server');
const { Router, ROUTES }: typeof import('@angular/router') = require('@angular/router');

export const WORKS = 'works';

const compilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  useDefineForClassFields: false,
};

/**
 * Runs a project's src/main.ts on Angular with its JIT compiler, then visits each URL. The platform is the server's,
 * which brings a DOM. Gives `works`, or the code of the first error, such as `NG0201`.
 */
export async function runOnRealAngular(files: Files, urls: readonly string[] = []): Promise<string> {
  const errors: unknown[] = [];
  const logged = vi.spyOn(console, 'error').mockImplementation((...parts) => void errors.push(parts.at(-1)));
  const quiet = [vi.spyOn(console, 'log'), vi.spyOn(console, 'warn')].map((spy) => spy.mockImplementation(() => {}));
  let platform: PlatformRef | undefined;
  let started: Promise<ApplicationRef | NgModuleRef<unknown>> | undefined;
  const newPlatform = (providers: StaticProvider[] = []) => {
    const useValue = { document: '<app-root></app-root>', url: '/' };
    platform = server.platformServer([{ provide: server.INITIAL_CONFIG, useValue }, ...providers]);
    return platform;
  };
  const onServer = {
    ...browser,
    bootstrapApplication(root: Type<unknown>, config?: ApplicationConfig) {
      started = browser.bootstrapApplication(root, config, { platformRef: newPlatform() });
      started.catch(() => {});
      return started;
    },
    platformBrowser: (providers?: StaticProvider[]) => ({
      bootstrapModule(module: Type<unknown>) {
        started = newPlatform(providers).bootstrapModule(module);
        started.catch(() => {});
        return started;
      },
    }),
  };
  const timers: (() => void)[] = [];

  try {
    await loaderOf(files, onServer, (callback) => timers.push(callback))('src/main.ts');
    await new Promise(setImmediate);
    if (!started) throw new Error('src/main.ts starts no app');
    const { injector } = await started;
    const app = injector.get(core.ApplicationRef);
    // A request whose interceptor throws stays pending for ever.
    const settled = () => (errors.length ? undefined : app.whenStable());
    await settled();
    for (const url of injector.get(ROUTES, null) ? urls : []) {
      await injector.get(Router).navigateByUrl(url);
      await settled();
    }
    for (const callback of timers) callback();
  } catch (error) {
    errors.push(error);
  } finally {
    platform?.destroy();
    for (const spy of [logged, ...quiet]) spy.mockRestore();
  }
  return errors.length ? (/NG0\d+/.exec(String(errors[0]))?.[0] ?? String(errors[0])) : WORKS;
}

function loaderOf(files: Files, platformBrowser: unknown, setTimeout: (callback: () => void) => void) {
  const modules = new Map<string, object>();
  return function load(path: string): object {
    const loaded = modules.get(path);
    if (loaded) return loaded;
    const exports = {};
    modules.set(path, exports);
    const requireFrom = (specifier: string) => {
      if (specifier.startsWith('.')) return load(`${posix.join(posix.dirname(path), specifier)}.ts`);
      return specifier === '@angular/platform-browser' ? platformBrowser : require(specifier);
    };
    const { outputText } = ts.transpileModule(files[path], { compilerOptions });
    compileFunction(outputText, ['exports', 'require', 'setTimeout'])(exports, requireFrom, setTimeout);
    return exports;
  };
}
