import type { Site } from '../../facts/source-file.js';
import { elementOf } from '../../frameworks/react-router/library.js';
import { type Route, runsData, siteOfProperty } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { declarationAt, distinct, keyOf, sentence, sitesOf, startOf } from './shared/reports.js';

const DATA_PROPERTIES = ['loader', 'action', 'lazy', 'shouldRevalidate', 'errorElement', 'ErrorBoundary'];

export const dataOutsideRouter: ProjectRule = {
  id: 'react-router/data-outside-router',
  severity: 'warning',
  scope: 'project',
  description: 'A route under <Routes> or useRoutes has a property that only a data router acts on.',
  check(program) {
    const { routes } = routerModelOf(program);
    // Routes that a data router is given too have their use there.
    const served = new Set(routes.filter(({ tree }) => runsData(tree)).map(({ site }) => site.span));
    return distinct(routes.filter(({ site }) => !served.has(site.span)).flatMap(check));
  },
};

function check(route: Route): (Report & { at: Site })[] {
  // Apps keep their own data under these names too, as in `action: 'read'`.
  const keys = DATA_PROPERTIES.filter((key) => {
    const value = route.properties.get(key)?.value;
    return value && (value.kind === 'function' || (key === 'errorElement' && elementOf(value)));
  });
  const [first] = keys;
  if (!first) return [];
  const { kind, site } = route.tree;
  return [
    {
      at: siteOfProperty(route, first),
      message:
        `${sentence(describe(route))} is under ${kind === 'Routes' ? '<Routes>' : kind}, which ignores its ` +
        `${keys.join(' and ')}. Only routes that are passed to a data router have them.`,
      help: 'Move the route into the routes of createBrowserRouter, or of another data router.',
      subject: [declarationAt(route.site), keyOf(route)],
      blame: () => ({ suspects: [...sitesOf([route], ...keys), startOf(site)] }),
    },
  ];
}
