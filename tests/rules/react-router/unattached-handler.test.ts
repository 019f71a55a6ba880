import { applyPatch } from 'diff';
import { expect, test } from 'vitest';
import { afterEdit, PAGE, placesOf, ROUTER, routerApp, scanRoutes } from '../../support/router-app.js';

const RULE = 'unattached-handler';
const BARE = `{ path: '/a', element: <Page /> }`;
const PROPERTY = 'export function Page() { return <Outlet />; }\nPage.loader = async () => null;';
const EXPORTED = 'export const Page = () => <p />;\nexport async function action() {}';

test.each([
  [BARE, PROPERTY, 'element: <Page />, loader: Page.loader }'],
  [`{ path: '/a', Component: Page }`, PROPERTY, 'Component: Page, loader: Page.loader }'],
  [`...createRoutesFromElements(<Route path="a" element={<Page />} />)`, PROPERTY, '/>} loader={Page.loader} />'],
  [BARE, EXPORTED, 'element: <Page />, action }'],
])('reports at the route, and attaches it: %s', async (route, page, fixed) => {
  const app = routerApp(route, page);
  const { findings } = await scanRoutes(app);
  expect(findings).toMatchObject([{ rule: `react-router/${RULE}`, severity: 'warning', file: ROUTER, line: 3 }]);
  expect(applyPatch(app[ROUTER] ?? '', findings[0]?.fix?.patch ?? '')).toContain(fixed);
});

test.each([
  [`{ path: '/a', element: <Page />, loader: Page.loader }`, PROPERTY],
  [`{ loader: Page.loader, children: [${BARE}] }`, PROPERTY],
  [`{ loader: (args) => Page.loader(args), children: [${BARE}] }`, PROPERTY],
  [`${BARE}, { path: '/a/save', action: page.action }`, EXPORTED],
  [`{ path: '/a', element: <Page />, ...page }`, EXPORTED],
  [`{ path: '/a', element: <Page />, ...window.extra }`, EXPORTED],
  [BARE, 'export const Page = () => <p />; export const action = "save"; export const loaderHelper = () => 1;'],
])('accepts %s', async (routes, page) => {
  expect(await placesOf(RULE, routerApp(routes, page))).toEqual([]);
});

test('anchors on an export that an adapter no longer picks up', async () => {
  const base = routerApp(
    `{ path: '/a', lazy: () => import('./page').then(({ Page, clientLoader }) => ({ Component: Page, loader: clientLoader })) }`,
    'export const Page = () => <p />;\nexport async function clientLoader() {}',
  );
  expect(await afterEdit(RULE, base, PAGE, 'clientLoader', 'loader')).toMatchObject([
    { file: ROUTER, anchor: `RIGHT ${PAGE}:3` },
  ]);
});

test('anchors on the detached loader', async () => {
  const base = routerApp(`{\n  path: '/a',\n  element: <Page />,\n  loader: Page.loader,\n}`, PROPERTY);
  expect(await afterEdit(RULE, base, ROUTER, '  loader: Page.loader,\n', '')).toEqual([
    { file: ROUTER, anchor: `LEFT ${ROUTER}:6`, fixed: base[ROUTER] },
  ]);
});

test('a file with several pages is reported once, on the page that reads the data', async () => {
  const page = `${EXPORTED}\nexport const Editor = () => <Form method="post" />;`;
  const routes = `${BARE},\n{ path: '/b', element: <page.Editor /> }`;
  expect(await placesOf(RULE, routerApp(routes, page))).toEqual([`warning ${ROUTER}:4`]);
});
