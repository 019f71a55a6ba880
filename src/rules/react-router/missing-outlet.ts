import { isOpaque } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { elementOf, routerExportOf } from '../../frameworks/react-router/library.js';
import { descendantsOf, type Route, viewOf } from '../../frameworks/react-router/model.js';
import { describe, labelOf } from '../../frameworks/react-router/paths.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { counterpartsOf, declarationAt, definitionOf, distinct, keyOf, sentence, startOf } from './shared/reports.js';

export const missingOutlet: ProjectRule = {
  id: 'react-router/missing-outlet',
  severity: 'warning',
  scope: 'project',
  description: 'A route has children, but its element renders no <Outlet>, so they are never shown.',
  check(program) {
    const model = routerModelOf(program);
    return distinct(model.routes.flatMap((route) => check(model, route)));
  },
};

function check(model: RouterModel, route: Route): (Report & { at: Site })[] {
  const view = viewOf(route);
  const pages = view && !route.open ? descendantsOf(route).filter(viewOf) : [];
  const hidden = pages.find(({ path }) => path) ?? pages[0];
  if (!view || !hidden || isUnreadable(route) || model.reachOf(route).wayToOutlet()) return [];
  return [
    {
      at: route.site,
      message:
        `${sentence(describe(route))} has children, but its element renders no <Outlet>. ` +
        `${labelOf(hidden)} shows only the parent.`,
      help: 'Render <Outlet /> where the children belong, or move the element to an index route.',
      subject: [declarationAt(route.site), keyOf(route)],
      blame: ({ base }) => ({
        suspects: [
          ...counterpartsOf(base, route).flatMap((former) => routerModelOf(base).reachOf(former).wayToOutlet() ?? []),
          ...definitionOf(route),
          ...route.children.map(({ site }) => startOf(site)),
        ],
      }),
    },
  ];
}

/** Whether the route's whole page comes from a package, or from something else that cannot be looked into. */
function isUnreadable(route: Route): boolean {
  const value = viewOf(route)?.value;
  const element = value && elementOf(value);
  if (element?.props.kind === 'object' && element.props.slots.has('children')) return false;
  const component = element?.tag ?? value;
  return component !== undefined && isOpaque(component) && routerExportOf(component) === undefined;
}
