import { callGraphOf, type Edge } from '../../../calls/call-graph.js';
import { type Callable, type Frame, frameKey } from '../../../calls/callables.js';
import { nameOf } from '../../../calls/references.js';
import { type CallSite, type Failure, type Step, summaryOf } from '../../../calls/summary.js';
import { typeNamed } from '../../../calls/types.js';
import { lineageOf } from '../../../evaluate/classes.js';
import { ambientEvaluator } from '../../../frameworks/nest/declared-modules.js';
import { importsPackage, type Program } from '../../../resolve/program.js';
import type { Options } from '../../rule.js';

/** A function as an endpoint reaches it. */
export interface Visit {
  frame: Frame;
  /** The calls from the handler to it. */
  trail: Edge[];
  /** The nearest call on the trail that is made on a condition. */
  gate: Edge | undefined;
}

/** A place where code refuses a caller who may not do something. */
export interface Check extends Visit {
  step: Step;
  kind: 'throw' | 'call';
}

export const CHECK_OPTIONS = { authorizationChecks: [] } satisfies Options;

const REFUSAL =
  /Forbidden|Unauthori[sz]ed|Unauthenticated|NotAuthori[sz]ed|(Access|Permission)Denied|^AuthenticationError$/;
const ASKS_ABILITY = new Set<unknown>(['can', 'cannot']);

/** Whether an exception from a call stops its caller. A promise that nobody awaits rejects too late. */
export function propagates({ site, to }: Edge): boolean {
  return !site.swallowed && !(site.use === 'dropped' && to.callable.node.async);
}

/** Everything that a frame calls, nearest first, and lazily: stopping early leaves the rest unread. */
export function* visitsFrom(
  program: Program,
  start: Frame,
  follows: (edge: Edge) => boolean = propagates,
): Iterable<Visit> {
  const keyOf = ({ frame, gate }: Visit): string => `${frameKey(frame)} ${gate !== undefined}`;
  const first: Visit = { frame: start, trail: [], gate: undefined };
  const visits = new Map([[keyOf(first), first]]);
  for (const visit of visits.values()) {
    yield visit;
    for (const edge of callGraphOf(program).edgesFrom(visit.frame)) {
      const next = { frame: edge.to, trail: visit.trail, gate: edge.site.condition ? edge : visit.gate };
      if (!visits.has(keyOf(next)) && follows(edge))
        visits.set(keyOf(next), { ...next, trail: [...visit.trail, edge] });
    }
  }
}

export function checksAt(program: Program, visit: Visit, { authorizationChecks }: Options): Check[] {
  const { callable } = visit.frame;
  const { failures, calls } = summaryOf(callable.file, callable.node);
  const names = Array.isArray(authorizationChecks) ? authorizationChecks : [];
  const thrown = failures.filter(
    (failure) => (failure.condition ?? visit.gate) && !failure.swallowed && isRefusal(program, callable, failure),
  );
  const called = calls.filter(
    (site) =>
      !site.swallowed && (asksCasl(program, site) || (names.length > 0 && isNamed(program, visit.frame, site, names))),
  );
  return [
    ...thrown.map((step): Check => ({ ...visit, step, kind: 'throw' })),
    ...called.map((step): Check => ({ ...visit, step, kind: 'call' })),
  ];
}

export function reachesCheck(program: Program, visits: Iterable<Visit>, options: Options): boolean {
  for (const visit of visits) if (checksAt(program, visit, options).length > 0) return true;
  return false;
}

function isRefusal(program: Program, { file }: Callable, { maker: { root, path }, refuses }: Failure): boolean {
  if (refuses || root.kind !== 'name') return refuses;
  const type = typeNamed(program, file, [root.name, ...path]) ?? typeNamed(program, file, [root.name]);
  if (!type?.class) return REFUSAL.test(type?.key.slice(type.key.lastIndexOf(':') + 1) ?? '');
  const { classes, base } = lineageOf(ambientEvaluator(program), type.class);
  return [...classes, ...(base?.kind === 'external' ? [base] : [])].some(({ name }) => REFUSAL.test(name));
}

function usesCasl(program: Program): boolean {
  return [...program.files.values()].some((file) => importsPackage(file, '@casl'));
}

/** A builder's `can` grants a right, and its result goes unused. An ability's `can` is a question. */
function asksCasl(program: Program, { callee, use }: CallSite): boolean {
  const name = callee.path.at(-1);
  if (name === 'throwUnlessCan') return true;
  if (!ASKS_ABILITY.has(name) || (use !== 'used' && use !== 'returned')) return false;
  return program.derive(usesCasl) || /ability/i.test(callee.path.at(-2) ?? '');
}

function isNamed(program: Program, from: Frame, { callee }: CallSite, names: readonly string[]): boolean {
  const labels = callGraphOf(program)
    .resolve(from, callee)
    .flatMap(({ callable, self }) => [callable.name, callable.label, `${self?.name}.${callable.name}`]);
  return [nameOf(callee), ...labels].some((name) => name !== undefined && names.includes(name));
}
