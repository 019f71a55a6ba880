import { expect, test } from 'vitest';
import { labelOf } from '../../../src/frameworks/react-router/paths.js';
import { routerModelOf } from '../../../src/frameworks/react-router/router-model.js';
import { filesOf, programOf } from '../../support/analyse.js';
import { edited, IMPORTS, placesOf, ROUTER, routerApp, scanRoutes } from '../../support/router-app.js';

const pathsOf = async (files: Record<string, string>) => routerModelOf(await programOf(files)).routes.map(labelOf);

test.each([
  `createMemoryRouter([{ path: 'a', children: [{ path: 'b' }] }]);`,
  `createMemoryRouter(createRoutesFromElements(<><Route path="a">{window.on && <Route path="b" />}</Route></>));`,
  `const App = () => <Routes><Route path="a">{['b'].map((path) => <Route path={path} />)}</Route></Routes>;`,
  `function App() { const children = [{ path: 'b' }]; return useRoutes(React.useMemo(() => [{ path: 'a', children }])); }`,
  `const make = (client) => createMemoryRouter([{ path: 'a', loader: client.load, children: [{ path: 'b' }] }]);`,
  `createMemoryRouter(createRoutesFromElements(React.createElement(Route, { path: 'a' }, <Route path="b" />)));`,
  `import * as Sentry from '@sentry/react'; const make = Sentry.wrapCreateBrowserRouterV7(createMemoryRouter); make([{ path: 'a', children: [{ path: 'b' }] }]);`,
  `import { createStaticHandler, createStaticRouter } from 'react-router'; const { dataRoutes } = createStaticHandler([{ path: 'a' }, { path: 'a/b' }]); const render = (handler) => createStaticRouter(handler.dataRoutes);`,
  `const Inner = () => <Routes><Route path="b" /></Routes>; createMemoryRouter([{ path: 'a/*', Component: Inner }]);`,
])('reads %s', async (text) => {
  const paths = await pathsOf({ 'src/app.js': `${IMPORTS}\n${text}` });
  expect(paths.map((path) => path.replace('/*', '')).sort()).toEqual(['/a', '/a/b']);
});

test('reads nothing from another package, or from tests', async () => {
  const text = `const App = () => <Routes><Route path="a" /></Routes>;`;
  const files = { 'src/a.tsx': `import { Routes, Route } from 'other'; ${text}`, 'tests/a.tsx': IMPORTS + text };
  expect(await pathsOf(files)).toEqual([]);
});

const FRAMEWORK = filesOf(`
  //- app/routes.ts
  import { index, layout, prefix, route } from '@react-router/dev/routes';
  export default [
    layout('./shell.tsx', prefix('teams', [index('list.tsx'), route(':id', './team.tsx', { id: 'team' }, [])])),
  ];
  //- app/root.tsx
  import { Outlet } from 'react-router';
  export default () => <Outlet />;
  //- app/shell.tsx
  export { Outlet as default } from 'react-router';
  //- app/list.tsx
  export default () => <ul />;
  //- app/team.tsx
  import { useLoaderData, useParams } from 'react-router';
  export const clientLoader = () => ({});
  export default () => useLoaderData().name + useParams().id;
`);

test('reads framework mode', async () => {
  expect(await pathsOf(FRAMEWORK)).toEqual(['/', '/', '/teams', '/teams/:id']);
  expect(await scanRoutes(FRAMEWORK)).toMatchObject({ findings: [], unchecked: [] });
  expect(await placesOf('missing-loader', edited(FRAMEWORK, 'app/team.tsx', 'clientLoader', 'load'))).toEqual([
    'error app/team.tsx:3',
  ]);
  expect(await placesOf('unknown-param', edited(FRAMEWORK, 'app/routes.ts', ':id', ':team'))).toEqual([
    'warning app/team.tsx:3',
  ]);
  expect(await placesOf('missing-outlet', edited(FRAMEWORK, 'app/root.tsx', '<Outlet />', '<p />'))).toHaveLength(1);
});

test.each([
  '...window.routes',
  '{ path: window.path }',
  `{ path: 'a', lazy: () => import('./generated') }`,
  `{ path: 'a', ...window.rest }`,
])('lists %s as unchecked', async (routes) => {
  const { findings, unchecked } = await scanRoutes(routerApp(routes));
  expect(findings).toEqual([]);
  expect(unchecked).toEqual([{ file: ROUTER, line: 3, reason: expect.stringContaining('these routes') }]);
});

test.each([
  `function App() { const routes = []; routes.push({ path: 'a' }); return useRoutes(routes); }`,
  `const routes = [{ path: 'a', children: [] }]; routes[0].children.push(...routes); createMemoryRouter(routes);`,
])('does not trust %s', async (text) => {
  expect((await scanRoutes({ [ROUTER]: `${IMPORTS}\n${text}` })).unchecked).toHaveLength(1);
});
