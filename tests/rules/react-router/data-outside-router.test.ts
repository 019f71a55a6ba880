import { expect, test } from 'vitest';
import { PAGE, placesOf, routerApp } from '../../support/router-app.js';

const RULE = 'data-outside-router';
const MOUNT = `{ path: '/*', element: <Page />, loader: () => null }`;

test.each([
  'export const Page = () => <Routes><Route path="a" loader={() => null} /></Routes>;',
  'export const Page = () => useRoutes([{ children: [{ path: "a", loader: () => null, action: () => null }] }]);',
  'export function Page() { const routes = [{ lazy: () => import("./a") }]; return useRoutes(routes); }',
  'export const Page = () => <Routes><Route path="a" errorElement={<p />} /></Routes>;',
])('reports %s', async (page) => {
  expect(await placesOf(RULE, routerApp(MOUNT, page))).toEqual([`warning ${PAGE}:2`]);
});

test.each([
  'export const Page = () => <Routes><Route path="a" element={<p />} /></Routes>;',
  'export const Page = () => useRoutes([{ path: "a", action: "read", lazy: true }]);',
  'const routes = [{ loader: () => null }]; createMemoryRouter(routes); export const Page = () => useRoutes(routes);',
])('accepts %s', async (page) => {
  expect(await placesOf(RULE, routerApp(MOUNT, page))).toEqual([]);
});
