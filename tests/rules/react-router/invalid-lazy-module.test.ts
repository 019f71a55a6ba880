import { expect, test } from 'vitest';
import { afterEdit, PAGE, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'invalid-lazy-module';
const lazy = (rest = '') => `{ path: '/a', lazy: () => import('./page')${rest} }`;
const DEFAULT = 'export default function About() {}';

test.each([
  [lazy(), DEFAULT],
  [lazy(), `${DEFAULT} export const loader = () => null;`],
  [lazy(), 'export function About() {}'],
  [lazy(), 'export function About() {} export const loader = () => null;'],
  [
    lazy('.then((m) => ({ Component: m.default, loader: m.load }))'),
    'export function About() {} export const load = () => null;',
  ],
  [lazy('.then((module) => module.default)'), DEFAULT],
  [lazy('.then((module) => ({ Component: module.About }))'), DEFAULT],
])('reports %s of %s', async (route, page) => {
  expect(await placesOf(RULE, routerApp(route, page))).toEqual([`warning ${ROUTER}:3`]);
});

test.each([
  [lazy(), 'export function Component() {}'],
  [lazy(), 'export const element = <p />;'],
  [lazy(), 'export const loader = () => null;'],
  [lazy(), 'export * from "pages";'],
  [lazy(', element: <p />'), `${DEFAULT} export const loader = () => null;`],
  [lazy('.then(({ default: Component, ...rest }) => ({ ...rest, Component }))'), DEFAULT],
  [lazy('.then(window.convert)'), DEFAULT],
  [lazy('.then(({ loader }) => ({ loader }))'), 'export function About() {} export const loader = () => null;'],
  [`{ path: '/a', lazy: { Component: async () => (await import('./page')).default } }`, DEFAULT],
])('accepts %s of %s', async (route, page) => {
  expect(await placesOf(RULE, routerApp(route, page))).toEqual([]);
});

test('anchors on the changed export, and adds an adapter', async () => {
  const base = routerApp(lazy(), 'export function Component() {}');
  expect(await afterEdit(RULE, base, PAGE, 'export function', 'export default function')).toEqual([
    { file: ROUTER, anchor: `RIGHT ${PAGE}:2`, fixed: expect.stringContaining('.then(({ default: Component') },
  ]);
});
