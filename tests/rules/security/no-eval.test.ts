import { testSeverities } from '../../support/severities.js';

testSeverities('security/no-eval', (code) => code, [
  ['eval', 'eval(code);', 'error'],
  ['indirect forms', '(0, eval)(code); globalThis.eval(code); const run = eval; run(code);', 'error', 'error', 'error'],
  ['Function, with or without new', 'new Function("a", body)(); run(Function(`return ${x}`));', 'error', 'error'],
  ['a script', '//- scripts/load.js\neval(code);', 'warning'],
  ['a syntax check', 'try { new Function(code); } catch {}'],
  ['a static asset', '//- site/static/js/viewer.js\neval(code);', 'warning'],
  ['a feature named assets', '//- src/assets/formula.ts\neval(code);', 'error'],
  ['a bundle', '//- lib/viewer.js\n(function (make) { if (define.amd) define(make); })(() => eval(code));'],
  ['a plugin of the build', '//- vite-plugin-macros.ts\neval(code);', 'warning'],
  ['a vendored file', '//- src/vendor/chart.js\neval(code);', 'warning'],
  [
    'WebAssembly bindings',
    'exports.__wbg_make_1 = (a) => new Function(a); export function __wbg_run_2(a) { return eval(a); }',
  ],
  ['a minified library', `//- public/editor.js\n/* v1 */\n${'a=b+c;'.repeat(200)}eval(code);`],
  [
    'one long line among ordinary ones',
    `//- lib/editor.js\n${'a=b+c;'.repeat(200)}${'\na = b + c;'.repeat(50)}eval(code);`,
    'error',
  ],
  ['bindings in CommonJS', '//- src/wasm.js\nmodule.exports.__wbg_make_1 = function (a) { return new Function(a); };'],
  ['a fixed string', 'eval("1 + 1");', 'info'],
  ['the import idioms', 'new Function("m", "return import(m)"); eval("require");'],
  [
    'an import with the name written in',
    'const load = (m) => new Function(`return import("${m}")`)(); eval("require(\'" + m + "\')");',
    'warning',
    'warning',
  ],
  ['more code after an import', 'eval(`import("m").then(${code})`);', 'error'],
  ['a method of that name', 'redis.eval(script);'],
  ['another Function', 'import { Function } from "aws-cdk-lib/aws-lambda"; new Function(stack, id);'],
  ['a parameter of that name', 'function f(Function) { new Function(x); }'],
]);
