import { expect, test } from 'vitest';
import { afterEdit, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'duplicate-route';

test.each([
  [`{ path: '/a' },\n{ path: 'A/' }`, 4],
  [`{ path: '/a/:id' },\n{ path: '/a', children: [{ path: ':slug' }] }`, 4],
  [`{ path: '/a', children: [{ index: true },\n{ index: true }] }`, 4],
  [`{ path: '/a' },\n{ path: '/a', children: [{ index: true }] }`, 3],
  [`{ path: '/a' },\nwindow.on && { path: '/a' }`, 4],
])('reports the loser of %s', async (routes, line) => {
  expect(await placesOf(RULE, routerApp(routes))).toEqual([`warning ${ROUTER}:${line}`]);
});

test.each([
  `{ path: '/a/:id' }, { path: '/a/new' }, { path: '/a/*' }`,
  `{ path: '/a', children: [{ index: true }] }, { path: '/a', children: [{ path: 'b' }] }`,
  `window.on ? { path: '/a' } : { path: '/a' }`,
  `window.on && { path: '/a' }, { path: '/a' }`,
  `{ path: '/a', caseSensitive: true }, { path: '/A', caseSensitive: true }`,
  `{ path: window.a }, { path: window.b }`,
])('accepts %s', async (routes) => {
  expect(await placesOf(RULE, routerApp(routes))).toEqual([]);
});

test('anchors on the new route, though the old one loses', async () => {
  const base = routerApp(`{ path: '/b' },\n{ path: '/a' }`);
  expect(await afterEdit(RULE, base, ROUTER, '/b', '/a')).toMatchObject([{ anchor: `RIGHT ${ROUTER}:3` }]);
});
