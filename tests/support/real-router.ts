import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { ts } from 'ts-morph';
import type { Files } from './analyse.js';
import { ROUTER } from './router-app.js';

const requirePackage = createRequire(import.meta.url);
const { createElement } = requirePackage('react');
const { renderToString } = requirePackage('react-dom/server');
const { RouterProvider } = requirePackage('react-router');

function load(files: Files, path: string, loaded = new Map<string, object>()) {
  if (loaded.has(path)) return loaded.get(path);
  const exports = {};
  loaded.set(path, exports);
  const { outputText } = ts.transpileModule(files[path] ?? '', {
    fileName: path,
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      jsx: ts.JsxEmit.ReactJSX,
      esModuleInterop: true,
    },
  });
  const require = (specifier: string) =>
    specifier.startsWith('.')
      ? load(files, `${posix.join(posix.dirname(path), specifier)}.tsx`, loaded)
      : requirePackage(specifier);
  new Function('exports', 'require', outputText)(exports, require);
  return exports;
}

/**
 * Compiles an app, opens a URL in its memory router, renders the page and submits its form if it has one.
 * Gives `works`, the status of a refused request, or the message of what was thrown.
 */
export async function visit(files: Files, url: string): Promise<string> {
  try {
    const { router } = load(files, ROUTER);
    const failure = () =>
      Object.values<{ status?: number }>(router.state.errors ?? {}).map(({ status }) => `${status}`)[0];
    await router.navigate(url);
    if (failure()) return `${url} cannot be opened: ${failure()}`;
    const form = /<form[^>]*>/.exec(renderToString(createElement(RouterProvider, { router })))?.[0];
    const attribute = (name: string) => new RegExp(` ${name}="([^"]*)"`).exec(form ?? '')?.[1];
    if (form) await router.navigate(attribute('action'), { formMethod: attribute('method'), formData: new FormData() });
    return failure() ?? 'works';
  } catch (error) {
    return String(error);
  }
}
