import { textOf } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { chainOf, mayHave, type Route, runsData } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import {
  counterpartsOf,
  declarationAt,
  definitionOf,
  distinct,
  formerHandlerSites,
  keyOf,
  sitesOf,
} from './shared/reports.js';
import { hostsByUse, mayWorkElsewhere } from './shared/uses.js';

export const missingLoader: ProjectRule = {
  id: 'react-router/missing-loader',
  severity: 'error',
  scope: 'project',
  description: 'A component dereferences loader data on a route that has no loader.',
  check: (program) => distinct(check(routerModelOf(program))),
};

function* check(model: RouterModel): Iterable<Report & { at: Site }> {
  // Under a data router, what `useLoaderData` gives in a descendant tree depends on ids that happen to coincide.
  const hasDataRouter = model.trees.some(runsData);
  const lacksLoader = (route: Route): boolean => !mayHave(route, 'loader') && (runsData(route.tree) || !hasDataRouter);
  for (const [use, hosts] of hostsByUse(model, ({ loaderData }) => loaderData)) {
    for (const { route, always } of hosts) {
      const lacksData = (other: Route): boolean =>
        use.routeId === undefined ? lacksLoader(other) : lacksLoaderWithId(other, use.routeId);
      if (!lacksData(route)) continue;
      const sources = use.routeId === undefined ? [route] : chainOf(route).reverse();
      if (!always && mayWorkElsewhere(model, use, hosts, (other) => !lacksData(other))) continue;
      const owner = declarationAt(use.site);
      const name = owner.name === 'default' ? 'The component' : owner.name;
      yield {
        at: use.site,
        severity: always && runsData(route.tree) ? 'error' : 'warning',
        message:
          `${name} dereferences the result of ${causeOf(route, use.routeId)}. ` +
          `It throws ${always ? 'when the page is shown' : 'if this line is reached'}.`,
        help:
          use.routeId === undefined
            ? "Give the route a loader. To read a parent's data, use useRouteLoaderData."
            : 'Correct the id, or give that route a loader.',
        subject: [owner, use.routeId ?? keyOf(route)],
        blame: ({ base }) => ({
          suspects: [
            ...sources.flatMap((source) => [
              ...formerHandlerSites(base, source, 'loader'),
              ...sitesOf(counterpartsOf(base, source), 'id'),
            ]),
            use.call,
            use.site,
            ...definitionOf(route),
          ],
        }),
        repairs:
          use.routeId !== undefined
            ? undefined
            : lazily(({ restoreHandler }, context) => restoreHandler(context, route, 'loader')),
      };
    }
  }
}

function causeOf(route: Route, id: string | undefined): string {
  return id === undefined
    ? `useLoaderData(), but ${describe(route)} has no loader`
    : `useRouteLoaderData("${id}"), but no route with that id has a loader`;
}

/** The router makes up ids such as `0-1`, and framework mode names routes after their files. */
function lacksLoaderWithId({ tree }: Route, id: string): boolean {
  if (!runsData(tree) || tree.gaps.length > 0 || /^[\d-]+$/.test(id)) return false;
  return !tree.routes.some((route) => {
    const written = route.properties.get('id')?.value;
    const file = textOf(route.properties.get('file')?.value)?.replace(/^\.\/|\.\w+$/g, '');
    return mayHave(route, 'loader') && (written ? (textOf(written) ?? id) : file) === id;
  });
}
