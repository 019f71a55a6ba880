import type { Site } from '../../facts/source-file.js';
import { type Route, siteOfProperty } from '../../frameworks/react-router/model.js';
import { combinedPathOf } from '../../frameworks/react-router/paths.js';
import { routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { declarationAt, distinct, pathSitesOf } from './shared/reports.js';

export const absoluteChildPath: ProjectRule = {
  id: 'react-router/absolute-child-path',
  severity: 'error',
  scope: 'project',
  description: "An absolute path does not start with its parent routes' path, so the router throws.",
  check: (program) => distinct(routerModelOf(program).routes.flatMap(check)),
};

function check(route: Route): (Report & { at: Site })[] {
  const { path, parent } = route;
  const prefix = parent && path?.startsWith('/') ? combinedPathOf(parent) : undefined;
  // Versions differ over optional segments.
  if (!path || prefix === undefined || path.startsWith(prefix) || `${prefix}${path}`.includes('?')) return [];
  const { value } = route.properties.get('path') ?? {};
  return [
    {
      at: siteOfProperty(route, 'path'),
      message:
        `The absolute path "${path}" is nested under "${prefix}" and does not start with it. ` +
        'React Router throws, and no route of this tree is shown.',
      help: 'Make the path relative, start it with the path of its parents, or move the route out.',
      subject: [declarationAt(route.site), path],
      blame: () => ({
        suspects: [...pathSitesOf(route), ...(value?.kind === 'primitive' && value.site ? [value.site] : [])],
      }),
      repairs: lazily(({ makeRelative }, context) => makeRelative(context, route, path)),
    },
  ];
}
