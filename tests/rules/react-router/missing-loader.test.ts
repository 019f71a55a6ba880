import { expect, test } from 'vitest';
import { visit } from '../../support/real-router.js';
import { afterEdit, IMPORTS, PAGE, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'missing-loader';
const BARE = `{ path: '/a', element: <Page /> }`;
const LOADED = `{\n  path: '/a',\n  element: <Page />,\n  loader: () => ({ name: 'n' }),\n}`;
const READS = 'export function Page() { const { name } = useLoaderData(); return <p>{name}</p>; }';

test.each([
  READS,
  'export function Page() { const data = useLoaderData() as any; return <p>{data.name}</p>; }',
  'export const Page = React.memo(() => <p>{useLoaderData().name}</p>);',
  'const Name = () => <b>{useLoaderData().name}</b>; export const Page = () => <div><Name /></div>;',
  'const useName = () => useLoaderData().name; export const Page = () => <p>{useName()}</p>;',
  'const useData = () => useLoaderData(); export const Page = () => <p>{useData().name}</p>;',
  'const framed = (Inner) => () => <div><Inner /></div>; export const Page = framed(() => useLoaderData().name);',
])('throws in React Router without a loader, and works with one: %s', async (page) => {
  expect(await visit(routerApp(BARE, page), '/a')).toMatch(/^TypeError/);
  expect(await placesOf(RULE, routerApp(BARE, page))).toEqual([`error ${PAGE}:2`]);
  expect(await visit(routerApp(LOADED, page), '/a')).toBe('works');
  expect(await placesOf(RULE, routerApp(LOADED, page))).toEqual([]);
});

test.each([
  'export const Page = () => <p>{useLoaderData()?.name}</p>;',
  'export function Page() { const { name } = useLoaderData() ?? {}; return name; }',
  'export function Page() { const data = useLoaderData(); if (!data) return null; return data.name; }',
  'export function Page() { const data = useLoaderData(); return data && data.name; }',
  'export function Page() { const data = useLoaderData(); return [].map((data) => data.name); }',
  'export function Page() { let data = useLoaderData(); data ??= {}; return data.name; }',
  'const useData = () => useLoaderData() || {}; export const Page = () => useData().name;',
  'export function Page() { const useLoaderData = () => ({}); return useLoaderData().name; }',
])('works in React Router without a loader, and is accepted: %s', async (page) => {
  expect(await visit(routerApp(BARE, page), '/a')).toBe('works');
  expect(await placesOf(RULE, routerApp(BARE, page))).toEqual([]);
});

test.each([
  `{ path: '/a', element: <Page />, laoder: () => ({}) }`,
  `{ path: '/a', element: <Page />, loader: page.loader }`,
  `{ loader: () => ({}), children: [${BARE}] }`,
  `{ path: '/a', lazy: async () => ({ Component: (await import('./page')).Page }) }`,
])("a misspelt, undefined or parent's loader is none: %s", async (route) => {
  expect(await visit(routerApp(route, READS), '/a')).toMatch(/^TypeError/);
  expect(await placesOf(RULE, routerApp(route, READS))).toEqual([`error ${PAGE}:2`]);
});

test('a conditional component is a warning, unless some route gives it data', async () => {
  const page = 'const Name = () => useLoaderData().name; export const Page = ({ on }) => on && <Name />;';
  expect(await placesOf(RULE, routerApp(BARE, page))).toEqual([`warning ${PAGE}:2`]);
  expect(await placesOf(RULE, routerApp(`${BARE}, ${LOADED.replace('/a', '/b')}`, page))).toEqual([]);
});

test.each([
  `{ path: '/a', element: <Page />, ...window.extra }`,
  `{ element: <Page />, lazy: () => import('./absent') }`,
])('is silent where a loader could hide: %s', async (route) =>
  expect(await placesOf(RULE, routerApp(route, READS))).toEqual([]),
);

test('anchors on the deleted loader, and restores it', async () => {
  const base = routerApp(LOADED, READS);
  expect(await afterEdit(RULE, base, ROUTER, `  loader: () => ({ name: 'n' }),\n`, '')).toEqual([
    { file: PAGE, anchor: `LEFT ${ROUTER}:6`, fixed: base[ROUTER] },
  ]);
});

test.each([
  [`id: 'app', loader: () => ({})`, 'works'],
  [`id: 'root', loader: () => ({})`, 'TypeError'],
  [`id: 'app'`, 'TypeError'],
])('useRouteLoaderData under a parent with %s: %s', async (parent, outcome) => {
  const page = `import { useRouteLoaderData } from 'react-router'; export const Page = () => useRouteLoaderData('app').name;`;
  const app = routerApp(`{ ${parent}, children: [${BARE}] }`, page);
  expect(await visit(app, '/a')).toContain(outcome);
  expect(await placesOf(RULE, app)).toEqual(outcome === 'works' ? [] : [`error ${PAGE}:2`]);
});

test.each([
  'attach(routes); export const router = createMemoryRouter(routes);',
  `function make() { const own = [${BARE}]; attach(own); return createMemoryRouter(own); } export const router = make();`,
])('allows for a helper that attaches loaders in place: %s', async (text) => {
  const app = {
    ...routerApp('', `${READS} export const routes = [${BARE}];`),
    [ROUTER]: `${IMPORTS} import { Page, routes } from './page';
      function attach(list) { for (const route of list) route.loader = () => ({}); } ${text}`,
  };
  expect(await visit(app, '/a')).toBe('works');
  expect(await placesOf(RULE, app)).toEqual([]);
});
