import { expect, test } from 'vitest';
import { visit } from '../../support/real-router.js';
import { afterEdit, PAGE, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'missing-action';
const ACTION = 'action: () => null';
const SHOWN = 'element: <Page />';
const INDEX_ONLY = `{ path: '/test', children: [{ index: true, ${SHOWN}, ${ACTION} }] }`;
const PARENT_ONLY = `{ path: '/test', ${ACTION}, children: [{ index: true, ${SHOWN} }] }`;
const ITEMS = `{ path: '/' }, { path: '/items/:id', ${SHOWN} }, { path: '/items/:id/destroy', ${ACTION} }, { path: '/items/new', ${ACTION} }`;
const form = (attributes: string) => `export const Page = () => <Form method="post" ${attributes} />;`;

test.each([
  [`{ path: '/test', ${SHOWN} }`, '/test', '', '405'],
  [`{ path: '/test', ${SHOWN}, ${ACTION} }`, '/test', '', 'works'],
  [INDEX_ONLY, '/test', 'action="/test"', '405'],
  [INDEX_ONLY, '/test', 'action="/test?index"', 'works'],
  [INDEX_ONLY, '/test', '', 'works'],
  [`{ path: '/:lang?/test', ${SHOWN} }`, '/test', '', '405'],
  [INDEX_ONLY, '/test', 'action="."', 'works'],
  [PARENT_ONLY, '/test', 'action="/test?index"', '405'],
  [PARENT_ONLY, '/test', 'action="/test"', 'works'],
  [PARENT_ONLY, '/test', '', '405'],
  [`{ path: '/test', ${ACTION}, children: [{ path: 'a/b', ${SHOWN} }] }`, '/test/a/b', 'action=".."', 'works'],
  [
    `{ path: '/test', ${ACTION}, children: [{ ${SHOWN}, children: [{ path: 'a', element: null }] }] }`,
    '/test/a',
    '',
    'works',
  ],
  [
    `{ path: '/test', children: [{ ${SHOWN}, ${ACTION}, children: [{ path: 'a', element: null }] }] }`,
    '/test/a',
    '',
    '405',
  ],
  [`{ ${ACTION}, children: [{ index: true, ${SHOWN} }] }`, '/', 'action="/"', 'works'],
  [ITEMS, '/items/1', 'action="destroy"', 'works'],
  [ITEMS, '/items/1', 'action="delete"', '404'],
  [ITEMS, '/items/1', 'action="/items/new"', 'works'],
  [ITEMS, '/items/1', 'action="/items/2"', '405'],
  [ITEMS, '/items/1', `action={\`/items/\${useParams().id}/destroy\`}`, 'works'],
  [`{ path: '/a', ${SHOWN} }, { path: '*', ${ACTION} }`, '/a', '', '405'],
  [`{ path: '/a', ${SHOWN} }, { path: '/:lang?/save', ${ACTION} }`, '/a', 'action="/save"', 'works'],
])('agrees with React Router: %s at %s with %j gives %s', async (routes, url, attributes, outcome) => {
  const app = routerApp(routes, form(attributes));
  expect(await visit(app, url)).toBe(outcome);
  expect(await placesOf(RULE, app)).toEqual(outcome === 'works' ? [] : [`error ${PAGE}:2`]);
});

test.each([
  ['const fetcher = useFetcher(); return <fetcher.Form method="POST" />;', 'error'],
  ['const submit = useSubmit(); return <a onClick={() => submit({}, { method: "put" })} />;', 'warning'],
  ['const fetcher = useFetcher(); return <a onClick={() => fetcher.submit({}, { method: "post" })} />;', 'warning'],
  ['return window.on ? <Form method="post" /> : null;', 'warning'],
])('other ways to submit: %s', async (body, severity) => {
  const page = `export function Page() { ${body} }`;
  expect(await placesOf(RULE, routerApp(`{ path: '/a', ${SHOWN} }`, page))).toEqual([`${severity} ${PAGE}:2`]);
  expect(await placesOf(RULE, routerApp(`{ path: '/a', ${SHOWN}, ${ACTION} }`, page))).toEqual([]);
});

test.each([
  '<Form />',
  '<form method="post" />',
  '<Form method="post" {...props} />',
  '<Form method="post" action={props.to} />',
  '<Form method="post" action="https://example.com/pay" />',
  '<Form method="post" reloadDocument />',
  '<Form method="post" onSubmit={props.save} />',
  '<Form method="post"><button formAction="/b" /></Form>',
])('accepts %s', async (element) => {
  const app = routerApp(`{ path: '/a', ${SHOWN} }`, `export const Page = (props) => ${element};`);
  expect(await placesOf(RULE, app)).toEqual([]);
});

test('is silent when the target may be among unreadable routes', async () => {
  expect(await placesOf(RULE, routerApp(`{ path: '/a', ${SHOWN} }, ...window.more`, form('action="/b"')))).toEqual([]);
});

test('anchors on a deleted action, and on a renamed target', async () => {
  const base = routerApp(`{ path: '/a', ${SHOWN} },\n{\n  path: '/b',\n  ${ACTION},\n}`, form('action="/b"'));
  expect(await afterEdit(RULE, base, ROUTER, `  ${ACTION},\n`, '')).toMatchObject([{ anchor: `LEFT ${ROUTER}:6` }]);
  expect(await afterEdit(RULE, base, ROUTER, `'/b'`, `'/c'`)).toMatchObject([{ anchor: `RIGHT ${ROUTER}:5` }]);
});
