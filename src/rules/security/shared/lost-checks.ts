import { callGraphOf, type Edge } from '../../../calls/call-graph.js';
import type { Callable } from '../../../calls/callables.js';
import { codeAt } from '../../../calls/edits.js';
import { type Entrance, frameOf } from '../../../calls/entrances.js';
import { nameOf } from '../../../calls/references.js';
import { type Step, summaryOf } from '../../../calls/summary.js';
import type { Site } from '../../../facts/source-file.js';
import type { Program } from '../../../resolve/program.js';
import type { Change, Options } from '../../rule.js';
import { type Check, checksAt, type Visit, visitsFrom } from './checks.js';

/** Something that kept callers out on the base. `sites` are where it may have been taken away, likeliest first. */
export interface Loss {
  what: string;
  sites: readonly Site[];
}

const SOUNDS_LIKE_CHECK =
  /^_?(assert|ensure|check|verify|validate|require|enforce|guard|can|has|is|must|throw|deny|authori[sz]e)(?![a-z])/;
const SOUNDS_LIKE_AUTHORISATION =
  /authori[sz]|permi|access|owner|role|admin|allow|abilit|forbid|member|^(assert|ensure|enforce|can(?!cel))/i;

/** Whether an edit keeps every call and exception that a body had, so that it cannot have taken a check away. */
export function onlyAdds(before: Callable, after: Callable | undefined): boolean {
  const stepsOf = ({ file, node }: Callable): string[] => {
    const { calls, failures } = summaryOf(file, node);
    return [...calls, ...failures].map((step) =>
      JSON.stringify({ ...step, span: 0, condition: Boolean(step.condition) }),
    );
  };
  const left = after ? stepsOf(after) : [];
  return stepsOf(before).every((step) => {
    const index = left.indexOf(step);
    return index >= 0 && left.splice(index, 1);
  });
}

/** What one endpoint runs, on one side. */
class Reach {
  readonly visits: Visit[];
  readonly checks: Check[];

  constructor(
    private readonly program: Program,
    endpoint: Entrance,
    options: Options,
  ) {
    const frame = frameOf(program, endpoint);
    this.visits = frame ? [...visitsFrom(program, frame)] : [];
    this.checks = this.visits.flatMap((visit) => checksAt(program, visit, options));
  }

  /** A check is known by what it tests, wherever that is written. */
  testOf({ frame, gate, step, kind }: Check): string {
    if (kind === 'call') return codeAt(this.program, frame.callable.file, step.span);
    const { file } = step.condition || !gate ? frame.callable : gate.from.callable;
    return codeAt(this.program, file, step.condition ?? gate?.site.condition ?? step.span);
  }

  /** The tests of all exceptions that the functions of some names throw, of whatever class. */
  exceptionsIn(labels: ReadonlySet<string>): string[] {
    return this.visits
      .filter(({ frame }) => labels.has(frame.callable.label))
      .flatMap((visit) =>
        summaryOf(visit.frame.callable.file, visit.frame.callable.node)
          .failures.filter(({ swallowed, condition }) => !swallowed && (condition ?? visit.gate))
          .map((step) => this.testOf({ ...visit, step, kind: 'throw' })),
      );
  }

  /** Whether a call of the other side is made here too, though it may lead to another class. */
  stillCalls({ from, to }: Edge): boolean {
    return this.visits.some(
      ({ frame: { callable } }) =>
        callable.label === from.callable.label &&
        summaryOf(callable.file, callable.node).calls.some(({ callee }) => nameOf(callee) === to.callable.name),
    );
  }

  /** The names of the calls that lead where the graph cannot follow. */
  unfollowed(): Set<string> {
    return new Set(
      this.visits.flatMap(({ frame }) => {
        const followed = new Set<Step>(
          callGraphOf(this.program)
            .edgesFrom(frame)
            .map(({ site }) => site),
        );
        return summaryOf(frame.callable.file, frame.callable.node)
          .calls.filter((site) => !followed.has(site) && site.use !== 'passed' && !site.swallowed)
          .flatMap(({ callee }) => nameOf(callee) ?? []);
      }),
    );
  }
}

export interface CheckComparison {
  lost: Loss[];
  /** Whether the head has a check that the base had not, or may have one. */
  gained: boolean;
}

/** `guarded` says that the endpoint keeps a guard, whatever happens to its checks. */
export function compareChecks(
  change: Change,
  old: Entrance,
  now: Entrance,
  guarded: boolean,
  options: Options,
): CheckComparison {
  const before = new Reach(change.base, old, options);
  const after = new Reach(change.head, now, options);
  const placeOf = (program: Program, { frame, step, gate }: Check): string =>
    [frame, ...(step.condition || !gate ? [] : [gate.from])]
      .map(({ callable }) => program.snapshot.files.get(callable.file.path))
      .concat(String(step.span.pos), String(step.condition ? '' : gate?.site.span.pos))
      .join();
  // Most checks are in files that did not change, and are paired without reading any text.
  const oldPlaces = new Set(before.checks.map((check) => placeOf(change.base, check)));
  const newPlaces = new Set(after.checks.map((check) => placeOf(change.head, check)));
  const gone = before.checks.filter((check) => !newPlaces.has(placeOf(change.base, check)));
  const come = after.checks.filter((check) => !oldPlaces.has(placeOf(change.head, check)));
  const oldTests = new Set(gone.map((check) => before.testOf(check)));
  const newTests = new Set((gone.length ? after.checks : []).map((check) => after.testOf(check)));
  const lost = gone.filter((check) => !newTests.has(before.testOf(check)));

  const holders = new Set(lost.map(({ frame }) => frame.callable.label));
  const oldExceptions = new Set(before.exceptionsIn(holders));
  const lostTests = new Set(lost.map((check) => before.testOf(check)));
  const throwsInstead = after.exceptionsIn(holders).some((test) => lostTests.has(test) || !oldExceptions.has(test));
  const known = before.unfollowed();
  const onTrail = new Set(lost.flatMap(({ trail }) => trail.map(({ to }) => to.callable.name)));
  const wentOutOfSight = [...after.unfollowed()].some(
    (name) =>
      !known.has(name) && (onTrail.has(name) || (SOUNDS_LIKE_CHECK.test(name) && SOUNDS_LIKE_AUTHORISATION.test(name))),
  );

  const reached = new Map(after.visits.map(({ frame }) => [frame.callable.label, frame.callable]));
  const keepsSome = guarded || after.checks.length > 0;
  return {
    gained: throwsInstead || wentOutOfSight || come.some((check) => !oldTests.has(after.testOf(check))),
    lost: lost.flatMap((check) => {
      const cut = check.trail.find(({ to }) => !reached.has(to.callable.label));
      const isIncidental = cut && keepsSome && !isMadeToCheck(cut) && !after.stillCalls(cut);
      return isIncidental ? [] : [lossOf(change.base, check, cut, reached)];
    }),
  };
}

/** Dropping a call that did other work, and checked its own preconditions on the way, is a change of function. */
function isMadeToCheck({ site, to: { callable } }: Edge): boolean {
  const isUnused = site.use === 'ignored' || site.use === 'dropped';
  const signs = [isUnused, SOUNDS_LIKE_CHECK.test(callable.name), SOUNDS_LIKE_AUTHORISATION.test(callable.name)];
  return signs.filter(Boolean).length >= 2;
}

function lossOf(
  base: Program,
  { frame, step, trail }: Check,
  cut: Edge | undefined,
  reached: ReadonlyMap<string, Callable>,
): Loss {
  const { file, label } = frame.callable;
  const callAt = ({ from, site, to }: Edge): Site[] => [
    { file: from.callable.file, span: site.span },
    ...(to.boundAt ?? []).map((place) => base.siteAt(place)),
  ];
  const own = [step.condition ?? step.span, step.span].map((span) => ({ file, span }));
  const remaining = reached.get((cut?.from ?? frame).callable.label);
  return {
    what: `the authorisation check in ${label}`,
    sites: [
      ...(cut ? callAt(cut) : []),
      ...own,
      ...trail.toReversed().flatMap(callAt),
      ...(remaining ? [{ file: remaining.file, span: remaining.span }] : []),
    ],
  };
}
