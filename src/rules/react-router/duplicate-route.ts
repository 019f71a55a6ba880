import { implies } from '../../evaluate/condition.js';
import type { Site } from '../../facts/source-file.js';
import { chainOf, type Route, type RouteTree } from '../../frameworks/react-router/model.js';
import { combinedPathOf, describe, segmentsOf } from '../../frameworks/react-router/paths.js';
import { routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { declarationAt, distinct, keyOf, pathSitesOf, sentence, startOf } from './shared/reports.js';

export const duplicateRoute: ProjectRule = {
  id: 'react-router/duplicate-route',
  severity: 'warning',
  scope: 'project',
  description: 'Two routes match exactly the same URLs, so one of them is never shown.',
  check: (program) => distinct(routerModelOf(program).trees.flatMap((tree) => [...check(tree)])),
};

/** The URLs that a route is the end of. Undefined for a parent, which its children keep in use. */
function patternOf(route: Route): string | undefined {
  const isEnd = (route.index || route.path !== '') && !route.properties.has('children');
  const path = isEnd ? combinedPathOf(route) : undefined;
  if (path === undefined) return undefined;
  const pattern = segmentsOf(path.replace(/(^|\/):[\w-]+/g, '$1:')).join('/');
  return chainOf(route).some(({ properties }) => properties.has('caseSensitive'))
    ? `=${pattern}`
    : pattern.toLowerCase();
}

function* check({ routes }: RouteTree): Iterable<Report & { at: Site }> {
  const winners = new Map<string, Route[]>();
  // React Router ranks an index route above another with the same path, and otherwise takes the first.
  for (const route of routes.toSorted((a, b) => Number(b.index) - Number(a.index))) {
    const pattern = patternOf(route);
    if (pattern === undefined) continue;
    const earlier = winners.get(pattern) ?? [];
    // A conditional route before a fallback with the same path is an override.
    const winner = earlier.find(({ when }) => implies(route.when, when));
    if (!winner) winners.set(pattern, [...earlier, route]);
    else {
      yield {
        at: route.site,
        message: `${sentence(describe(route))} is never shown: ${winner.index && !route.index ? 'an index' : 'an earlier'} route matches the same URLs.`,
        help: 'Remove one of the two, or give it another path.',
        subject: [declarationAt(route.site), keyOf(route)],
        blame: () => ({ suspects: [route, winner].flatMap((each) => [...pathSitesOf(each), startOf(each.site)]) }),
      };
    }
  }
}
