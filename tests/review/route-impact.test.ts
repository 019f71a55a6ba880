import { expect, test } from 'vitest';
import { edited, PAGE, ROUTER, reviewRoutes, routerApp } from '../support/router-app.js';

const BASE = routerApp(
  `{ path: '/users', element: <Page />, children: [{ path: ':id', element: <p /> }] },
   { path: '/about', element: <page.About />, loader: page.load }`,
  `const title = () => 'Users';
   export const Page = () => <main>{title()}<Outlet /></main>;
   export const About = () => <p />;
   export const load = () => 1;
   export const unused = () => 'spare';`,
);

test.each([
  [ROUTER, `'/about'`, `'/team'`, { added: ['/team'], removed: ['/about'] }],
  [ROUTER, `element: <p />`, `element: <b />`, { affected: ['/users/:id'] }],
  [PAGE, `'Users'`, `'People'`, { affected: ['/users', '/users/:id'] }],
  [PAGE, '() => 1', '() => 2', { affected: ['/about'] }],
  [PAGE, `'spare'`, `'idle'`, {}],
  [ROUTER, '\n', '\n\n', {}],
])('in %s, %j to %j', async (path, from, to, expected) => {
  const { impact } = await reviewRoutes(BASE, edited(BASE, path, from, to));
  expect(impact.routes).toEqual({ added: [], removed: [], affected: [], ...expected });
});
