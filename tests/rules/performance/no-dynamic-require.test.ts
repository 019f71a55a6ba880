import { testSeverities } from '../../support/severities.js';

testSeverities('performance/no-dynamic-require', (code) => code, [
  ['a computed path', 'const load = (name) => require(`./${name}`);', 'info'],
  ['createRequire', 'import { createRequire } from "node:module"; const load = createRequire(a); load(b);', 'info'],
  ['constants', 'const NAME = "a"; require(NAME); require(`./${NAME}`);'],
  ['a fixed join', 'import { join } from "path"; require(join(__dirname, "a"));'],
  ['another require', 'function f(require) { require(a); } policy.require(role);'],
  ['a script', '//- tools/load.js\nrequire(name);'],
]);
