import { affectedOf } from '../../calls/affected.js';
import { frameOf } from '../../calls/reach.js';
import type { Endpoint } from '../../frameworks/nest/endpoints/model.js';
import { endpointName, handlerName, handlerSite } from '../../frameworks/nest/endpoints/names.js';
import { protectionsOf } from '../../frameworks/nest/endpoints/protections.js';
import { endpointsOf } from '../../frameworks/nest/endpoints/servers.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import type { Program } from '../../resolve/program.js';
import type { Change, Options, ProjectRule, Report } from '../rule.js';
import { CHECK_OPTIONS, reachesCheck, visitsFrom } from './shared/checks.js';

const OPERATION = /:(Query|Mutation|Subscription)$/;
/** Routes that have to work for someone who is not signed in. */
const OPEN_BY_NATURE = [
  /[/ _-](health(z|-?check)?|ready(z)?|readiness|live(z|ness)|ping|robots\.txt|sitemap\.xml|\.well-known)(\/|$)/i,
  /[/ _-](log-?in|sign-?(in|up)|register)(With\w+)?(\/|$)/i,
  /[/ ]((forgot|reset)[-/]?password|password[-/]?reset|(confirm|verify)[-/]?(email|token)|email\/(confirm|verify))(\/|$)/i,
];

export const requireGuardsOnEndpoints: ProjectRule = {
  id: 'security/require-guards-on-endpoints',
  severity: 'warning',
  description: 'An endpoint has no guard, reaches no authorisation check, and is not marked as public.',
  options: CHECK_OPTIONS,
  scope: 'project',
  narrow,
  check: (program, options, only) =>
    [...program.derive(unguardedEndpoints).values()]
      .filter(
        (endpoint) =>
          (only?.has(endpoint.handler.owner.file.path) ?? true) && !checksItself(program, endpoint, options),
      )
      .map(reportOn),
};

/** By class and handler. One app that leaves an endpoint open is enough. */
export function unguardedEndpoints(program: Program): Map<string, Endpoint> {
  // Where the apps are known, a class that none of them lists is dead code or a template.
  const hasApps = nestModelOf(program).apps.some(({ root }) => root);
  const open = endpointsOf(program).filter(
    (endpoint) =>
      (endpoint.server.app !== undefined || !hasApps) &&
      (endpoint.handler.kind === 'http' || OPERATION.test(endpoint.handler.decorator.id)) &&
      !OPEN_BY_NATURE.some((pattern) => pattern.test(endpointName(endpoint))) &&
      protectionsOf(endpoint).every(({ kind }) => kind === 'role'),
  );
  return new Map(open.toReversed().map((endpoint) => [`${endpoint.type.key}.${endpoint.handler.name}`, endpoint]));
}

function checksItself(program: Program, endpoint: Endpoint, options: Options): boolean {
  const frame = frameOf(endpoint);
  return frame !== undefined && reachesCheck(program, visitsFrom(program, frame), options);
}

function narrow(change: Change): Set<string> {
  const before = change.base.derive(unguardedEndpoints);
  const after = change.head.derive(unguardedEndpoints);
  if (before.size + after.size === 0) return new Set();
  const affected = affectedOf(change);
  const differing = [...before, ...after].filter(([key]) => !before.has(key) || !after.has(key));
  const endpoints = [
    ...differing.map(([, endpoint]) => endpoint),
    ...affected.endpoints('base'),
    ...affected.endpoints('head'),
  ];
  return new Set([
    ...endpoints.map(({ handler }) => handler.owner.file.path),
    ...[...affected.onBase, ...affected.onHead].map(({ file }) => file.path),
  ]);
}

function reportOn(endpoint: Endpoint): Report {
  const { type, handler } = endpoint;
  return {
    at: handlerSite(endpoint),
    subject: [{ name: type.name, file: type.file }, handler.name],
    message: `${endpointName(endpoint)} (${handlerName(endpoint)}) has no guard and reaches no authorisation check.`,
    help: 'Add @UseGuards or a global guard. If anyone may call it, say so with a @Public() decorator.',
  };
}
