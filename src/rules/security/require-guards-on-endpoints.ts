import { affectedOf } from '../../calls/affected.js';
import { ENTRANCES, type Entrance, frameOf } from '../../calls/entrances.js';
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
      .filter((endpoint) => (only?.has(endpoint.handler.path) ?? true) && !checksItself(program, endpoint, options))
      .map((endpoint) => reportOn(program, endpoint)),
};

/** By class and handler. One app that leaves an endpoint open is enough. */
export function unguardedEndpoints(program: Program): Map<string, Entrance> {
  const open = program
    .table(ENTRANCES)
    .filter(
      (endpoint) =>
        !endpoint.isDead &&
        (endpoint.kind === 'http' || OPERATION.test(endpoint.trigger)) &&
        endpoint.protections.every(({ kind }) => kind === 'role') &&
        !OPEN_BY_NATURE.some((pattern) => pattern.test(endpoint.name)),
    );
  return new Map(open.toReversed().map((endpoint) => [`${endpoint.type.key}.${endpoint.method}`, endpoint]));
}

function checksItself(program: Program, endpoint: Entrance, options: Options): boolean {
  const frame = frameOf(program, endpoint);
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
    ...affected.entrances('base'),
    ...affected.entrances('head'),
  ];
  return new Set([
    ...endpoints.map(({ handler }) => handler.path),
    ...[...affected.onBase, ...affected.onHead].map(({ file }) => file.path),
  ]);
}

function reportOn(program: Program, { name, type, method, handler }: Entrance): Report {
  return {
    at: program.siteAt(handler),
    subject: [{ name: type.name, file: program.fileAt(type.path) }, method],
    message: `${name} (${type.name}.${method}) has no guard and reaches no authorisation check.`,
    help: 'Add @UseGuards or a global guard. If anyone may call it, say so with a @Public() decorator.',
  };
}
