import { expect, test } from 'vitest';
import { afterEdit, PAGE, placesOf, ROUTER, routerApp, scanRoutes } from '../../support/router-app.js';

const RULE = 'unknown-param';
const at = (path: string) => `{ path: '${path}', element: <Page /> }`;
const READS = 'export function Page() { const { id } = useParams(); return <Outlet context={id} />; }';
const REQUIRES = `const need = (...names) => (params) => { for (const name of names) if (!params[name]) throw new Error(name); };
const useSelected = (select) => select(useParams()); const useId = () => useSelected(need('id'));
export function Page() { useId(); }`;

test.each([
  READS,
  'export function Page() { const params = useParams<{ id: string }>(); return params.id; }',
  'export const Page = () => useParams()["id"];',
  'const useTyped = () => useParams(); export const Page = () => useTyped().id;',
  'const Title = () => useParams().id; export const Page = ({ on }) => on && <Title />;',
])('follows %s', async (page) => {
  expect(await placesOf(RULE, routerApp(at('/hooks/:webhookId'), page))).toEqual([`warning ${PAGE}:2`]);
  expect(await placesOf(RULE, routerApp(at('/hooks/:id'), page))).toEqual([]);
});

test.each([
  at('/a/:id?'),
  `{ path: '/:id', children: [${at('a')}] }`,
  `{ path: '/a', element: <Page />, children: [{ path: ':id' }] }`,
  `{ path: '/a', element: <Page />, children: window.more }`,
  `${at('/new')}, ${at('/:id')}`,
  `{ path: window.path, element: <Page /> }`,
])('accepts a name that may be supplied by %s', async (routes) => {
  expect(await placesOf(RULE, routerApp(routes, READS))).toEqual([]);
});

test('a descendant tree has the parameters of the route that mounts it', async () => {
  const page = `const Tab = () => useParams().id; export const Page = () => <Routes><Route path="tab" element={<Tab />} /></Routes>;`;
  expect(await placesOf(RULE, routerApp(at('/:id/*'), page))).toEqual([]);
  const withChild = `{ path: '/a/*', element: <Page />, children: [{ path: ':id' }] }`;
  expect(await placesOf(RULE, routerApp(withChild, page))).toEqual([]);
  expect(await placesOf(RULE, routerApp(at('/:key/*'), page))).toEqual([`warning ${PAGE}:2`]);
});

test('a shared page is reported on a route whose own parameter nothing reads', async () => {
  expect(await placesOf(RULE, routerApp(`${at('/a/:id')}, ${at('/b/:key')}`, READS))).toEqual([`warning ${PAGE}:2`]);
});

test('runs a helper to see which names it insists on', async () => {
  expect(await placesOf(RULE, routerApp(at('/:id'), REQUIRES))).toEqual([]);
  expect(await placesOf(RULE, routerApp(`${at('/:id')}, ${at('/new')}`, REQUIRES))).toEqual([`warning ${PAGE}:4`]);
  expect(await placesOf(RULE, routerApp(at('/new'), REQUIRES.replace('throw new Error(name)', 'continue')))).toEqual(
    [],
  );
});

test("reads a loader's params", async () => {
  const route = (path: string) => routerApp(`{ path: '${path}', loader: ({ params }) => fetch(params.id) }`);
  expect(await placesOf(RULE, route('/:key'))).toEqual([`warning ${ROUTER}:3`]);
  expect(await placesOf(RULE, route('/:id'))).toEqual([]);
});

test("anchors on a parent's renamed parameter, and reads the new name", async () => {
  const base = routerApp(`{ path: '/hooks/:id', children: [\n${at('edit')}] }`, READS);
  expect(await afterEdit(RULE, base, ROUTER, ':id', ':hookId')).toEqual([
    { file: PAGE, anchor: `RIGHT ${ROUTER}:3`, fixed: expect.stringContaining('const { hookId: id } = useParams()') },
  ]);
});

test('a twin route shows a rename, though a shared hook reads the new name', async () => {
  const page = `const useDevice = () => useParams().device; export function Page() { useDevice(); return useParams().id; }`;
  const routes = (name: string) =>
    `{ path: '/:device', children: [${at(':id/edit')}] }, { path: '/local', children: [${at(`:${name}/edit`)}] }`;
  expect(await placesOf(RULE, routerApp(routes('id'), page))).toEqual([]);
  expect(await placesOf(RULE, routerApp(routes('device'), page))).toEqual([`warning ${PAGE}:2`]);
});

test('reports a name once for a component, and offers no parameter that only some of its routes have', async () => {
  const page = 'export function Page() { const params = useParams(); return params.id && params.id.length; }';
  const { findings } = await scanRoutes(routerApp(`${at('/a/:key')}, ${at('/b')}`, page));
  expect(findings.map(({ fix }) => fix)).toEqual([undefined]);
});
