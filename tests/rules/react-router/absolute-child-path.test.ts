import { expect, test } from 'vitest';
import { visit } from '../../support/real-router.js';
import { afterEdit, placesOf, ROUTER, routerApp } from '../../support/router-app.js';

const RULE = 'absolute-child-path';

function nested(...paths: (string | undefined)[]) {
  const tree = paths.reduceRight(
    (inner, path) => `{ ${path === undefined ? '' : `path: '${path}',`} ${inner && `children: [\n${inner}]`} }`,
    '',
  );
  return routerApp(`{ path: '/home', element: <Page /> }, ${tree}`);
}

test.each([
  [['/app', '/discussions/*']],
  [['app', undefined, '/discussions']],
  [['/app', 'teams', '/app/discussions']],
  [['/users/:id', '/users/:userId/posts']],
  [['/App', '/app/x']],
  [['/app', '/']],
  [['/app', undefined, '/app']],
])('%j throws in React Router, and is an error', async (paths) => {
  const app = nested(...paths);
  expect(await visit(app, '/home')).toContain('Absolute route path');
  expect(await placesOf(RULE, app)).toEqual([`error ${ROUTER}:${paths.length + 2}`]);
});

test.each([
  [['/app', '/app/discussions/*']],
  [['/app', 'discussions']],
  [['app', '/app']],
  [['/', '/anything']],
  [[undefined, '/anything']],
  [['/app', '/application']],
  [['/:lang?', '/:lang?/about']],
])('%j works in React Router, and is accepted', async (paths) => {
  const app = nested(...paths);
  expect(await visit(app, '/home')).toBe('works');
  expect(await placesOf(RULE, app)).toEqual([]);
});

test('is silent under a path that cannot be read', async () => {
  expect(await placesOf(RULE, routerApp(`{ path: window.base, children: [{ path: '/x' }] }`))).toEqual([]);
});

test('anchors on a renamed parent, and makes the child relative', async () => {
  const [finding] = await afterEdit(RULE, nested('/app', '/app/teams'), ROUTER, `'/app'`, `'/console'`);
  expect(finding).toMatchObject({ anchor: `RIGHT ${ROUTER}:3`, fixed: expect.stringContaining(`path: 'teams'`) });
});
