import { isNullish, type Single } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { functionsIn } from '../../frameworks/react-router/behaviour.js';
import { type Route, siteOfProperty, viewOf } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { counterpartsOf, declarationAt, distinct, keyOf, startOf } from './shared/reports.js';

const ROUTE_PROPERTIES = [
  ...['Component', 'element', 'loader', 'action', 'ErrorBoundary', 'errorElement', 'HydrateFallback'],
  ...['hydrateFallbackElement', 'handle', 'shouldRevalidate', 'middleware', 'unstable_middleware'],
];

export const invalidLazyModule: ProjectRule = {
  id: 'react-router/invalid-lazy-module',
  severity: 'warning',
  scope: 'project',
  description: "A route's lazy function gives nothing that the route can use, or gives its page under the wrong name.",
  check(program) {
    const model = routerModelOf(program);
    return distinct(model.routes.flatMap((route) => check(model, route)));
  },
};

function check(model: RouterModel, route: Route): (Report & { at: Site })[] {
  const { evaluator } = model;
  const { lazy } = route;
  // A function that returns nothing, on a route with its own page, is there for its side effects.
  if (!lazy || route.open || (isNullish(lazy) && viewOf(route))) return [];
  const gives = (key: string): boolean => lazy.kind !== 'primitive' && !isNullish(evaluator.member(lazy, key));
  const ignoresDefault = gives('default') && !viewOf(route);
  const ignored = ignoresDefault ? 'a default export' : misnamedPage(model, route, lazy);
  if (!ignored && ROUTE_PROPERTIES.some(gives)) return [];
  const at = siteOfProperty(route, 'lazy');
  return [
    {
      at,
      message: ignored
        ? `The lazy module of ${describe(route)} has ${ignored}, which the route ignores, and gives no Component or element. The page is blank.`
        : `The lazy function of ${describe(route)} gives no route property, such as Component, element or loader.`,
      help: 'Export the page as Component, or have the lazy function return { Component }.',
      subject: [declarationAt(route.site), keyOf(route)],
      blame: ({ base }) => ({
        suspects: [at, ...counterpartsOf(base, route).flatMap(viewSitesOf), ...exportSitesOf(lazy)],
      }),
      repairs: lazily(({ adaptLazy }, { program }) => (ignoresDefault ? adaptLazy(program, at) : [])),
    },
  ];
}

/** A component that the module of a blank page exports under a name that nothing picks up. */
function misnamedPage({ evaluator }: RouterModel, route: Route, lazy: Single): string | undefined {
  if (viewOf(route) || route.properties.has('children')) return undefined;
  // An adapter hides its module, but the loader that it passes on comes from there.
  const wantsPage = lazy.kind === 'object' && lazy.slots.has('Component');
  const [loader] = wantsPage ? functionsIn(lazy.slots.get('loader')?.value) : [];
  const file = lazy.kind === 'namespace' ? lazy.target.file : loader?.scope.file;
  const page = file?.facts.exports.find(
    ({ exported, local, typeOnly }) =>
      !typeOnly &&
      file !== route.site.file &&
      /^[A-Z][a-z]/.test(exported) &&
      !ROUTE_PROPERTIES.includes(exported) &&
      evaluator.valueOf(file, local).kind === 'function',
  );
  return page && `the export ${page.exported}`;
}

function viewSitesOf(route: Route): Site[] {
  const { site, value } = viewOf(route) ?? {};
  const declared = value?.kind === 'function' ? [startOf({ file: value.scope.file, span: value.node })] : [];
  return [...(site ? [site] : []), ...declared];
}

function exportSitesOf(module: Single): Site[] {
  if (module.kind !== 'namespace') return [];
  const { file } = module.target;
  return file.facts.exports.map((span) => startOf({ file, span }));
}
