import { expect, test } from 'vitest';
import { FactsStore } from '../../../src/facts/facts-store.js';
import { graph } from '../../../src/review/graph.js';
import { memorySnapshot } from '../../../src/source/memory-snapshot.js';

const rolesOf = async (text: string, file = 'src/app.tsx', others = {}) =>
  (await graph(memorySnapshot({ [file]: text, ...others }), new FactsStore())).roles;

const role = (name: string, kind: string, suffix: string, file = 'src/app.tsx') => ({
  file,
  name,
  role: `react_router_${suffix}`,
  framework: 'react-router',
  kind,
});

const FACTORIES = ['createBrowserRouter', 'createHashRouter', 'createMemoryRouter', 'createStaticRouter'];

test.each(FACTORIES.flatMap((name) => ['react-router', 'react-router-dom'].map((from) => [name, from])))(
  '%s from %s makes a router',
  async (name, from) => {
    const roles = await rolesOf(`import { ${name} } from '${from}'; const app = ${name}([]);`);
    expect(roles).toEqual([role('app', 'router', 'router')]);
  },
);

test.each([
  `import { createHashRouter as make } from 'react-router'; export const app = make([]);`,
  `import * as Router from 'react-router-dom'; const app = Router.createHashRouter([]);`,
  `import { createStaticRouter } from 'react-router-dom/server'; function render() { const app = createStaticRouter([]); }`,
  `import { createHashRouter as make } from 'react-router'; let app; if (a) app = make([]); else app = make([]);`,
  `const { createHashRouter } = require('react-router'); const app = createHashRouter([]);`,
])('finds the router in %s', async (text) => {
  expect(await rolesOf(text, 'src/app.js')).toEqual([role('app', 'router', 'router', 'src/app.js')]);
});

test('follows a barrel', async () => {
  const barrel = { 'src/lib.ts': `export { createHashRouter as make } from 'react-router';` };
  const roles = await rolesOf(`import { make } from './lib'; const app = make([]);`, 'src/app.tsx', barrel);
  expect(roles).toEqual([role('app', 'router', 'router')]);
});

test.each([
  [`import { redirect } from 'react-router'; export async function loader() {}`, 'loader'],
  [`import 'react-router-dom'; export const loader = () => null;`, 'loader'],
  [`import type { ActionFunction } from 'react-router'; export const action: ActionFunction = () => null;`, 'action'],
  [`import 'react-router'; function save() {} export { save as action };`, 'action'],
])('%s has a role', async (text, name) => {
  expect(await rolesOf(text)).toEqual([role(name, 'function', name)]);
});

test.each([
  `import { createBrowserRouter } from 'other-router'; const app = createBrowserRouter([]);`,
  `import 'react-router'; const createBrowserRouter = () => 1; const app = createBrowserRouter([]);`,
  `import { matchRoutes as createBrowserRouter } from 'react-router'; const app = createBrowserRouter([]);`,
  `import { createBrowserRouter } from 'react-router'; export default createBrowserRouter([]);`,
  `import 'react-router'; export default function loader() {}`,
  `import 'react-router'; export function loaderHelper() {} export const myAction = () => null;`,
  `import 'react-router'; function loader() {} export { loader as load }; const action = () => null;`,
  `import 'react-router'; export class loader {} export type action = string;`,
  `import 'react-router-extras'; export function loader() {}`,
  'export function loader() {} export const action = () => null;',
])('%s has no role', async (text) => {
  expect(await rolesOf(text)).toEqual([]);
});
