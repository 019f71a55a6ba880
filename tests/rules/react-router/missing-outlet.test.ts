import { expect, test } from 'vitest';
import { afterEdit, IMPORTS, PAGE, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'missing-outlet';
const parent = (view: string) => `{ path: '/users', ${view} children: [{ path: ':id', element: <p /> }] }`;
const LIST = parent('element: <Page />,');

test.each([
  'export const Page = () => <ul />;',
  'const Row = () => <li />; const Unused = () => <Outlet />; export const Page = () => <Row />;',
  'import { Button } from "ui"; export const Page = () => <Button />;',
  'export const Page = ({ children }) => <main>{children}</main>;',
  'export const Page = () => <Routes><Route element={<Outlet />} /></Routes>;',
])('reports %s', async (page) => {
  expect(await placesOf(RULE, routerApp(LIST, page))).toEqual([`warning ${ROUTER}:3`]);
});

test.each([
  'export const Page = () => <Outlet />;',
  'export const Page = () => useOutlet();',
  'import * as Router from "react-router-dom"; export const Page = () => <Router.Outlet />;',
  'const Body = () => <Outlet />; export const Page = ({ ok }) => (ok ? <Body /> : <Navigate to="/" />);',
  'export const Page = () => <Parts.Body />; function Parts() {} Parts.Body = () => <Outlet />;',
  'export class Page extends React.Component { render() { return <Outlet />; } }',
  'import { connect } from "react-redux"; export const Page = connect()(() => <Outlet />);',
  'import Body from "./generated"; export const Page = () => <Body />;',
  'import { AppShell } from "ui"; export const Page = () => <AppShell />;',
  'export { Frame as Page } from "ui";',
])('accepts %s', async (page) => {
  expect(await placesOf(RULE, routerApp(LIST, page))).toEqual([]);
});

test.each([
  parent(''),
  parent('element: null,'),
  parent('element: <Page><Outlet /></Page>,'),
  `{ path: '/users', element: <Page />, children: [{ path: 'delete', action: () => null }] }`,
])('accepts %s', async (route) => {
  expect(await placesOf(RULE, routerApp(route))).toEqual([]);
});

test('anchors on an outlet deleted behind React.lazy', async () => {
  const base = routerApp(
    LIST,
    `const Body = React.lazy(() => import('./body'));\nexport const Page = () => <Body />;`,
    {
      'src/body.jsx': `${IMPORTS}\nexport default () => <div>\n  <Outlet />\n</div>;\n`,
    },
  );
  expect(await afterEdit(RULE, base, 'src/body.jsx', '  <Outlet />\n', '')).toMatchObject([
    { file: ROUTER, anchor: 'LEFT src/body.jsx:3' },
  ]);
  expect(await afterEdit(RULE, base, PAGE, '<Body />', '<p />')).toMatchObject([{ anchor: `RIGHT ${PAGE}:3` }]);
});
