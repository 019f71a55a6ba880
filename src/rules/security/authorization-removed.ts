import { affectedOf } from '../../calls/affected.js';
import type { Barrier, Entrance } from '../../calls/entrances.js';
import { groupBy } from '../../resolve/group-by.js';
import type { Program } from '../../resolve/program.js';
import type { Change, ChangeRule, Options, Report } from '../rule.js';
import { CHECK_OPTIONS } from './shared/checks.js';
import { endpointPairs } from './shared/endpoint-pairs.js';
import { compareChecks, type Loss, onlyAdds } from './shared/lost-checks.js';

const MAX_LISTED = 10;

export const authorizationRemoved: ChangeRule = {
  id: 'security/authorization-removed',
  severity: 'warning',
  description: 'An endpoint loses a guard, a role or an authorisation check that it had.',
  options: CHECK_OPTIONS,
  scope: 'change',
  check,
};

type Exposure = Loss & { endpoint: Entrance };

function check(change: Change, options: Options): Report[] {
  const pairs = endpointPairs(change);
  if (pairs.size === 0) return [];
  const affected = affectedOf(change);
  // What a broken file held is unknown, not gone.
  if (affected.onHead.some(({ file }) => file.facts.problem)) return [];
  const mayLoseCheck = new Set(affected.entrances('base', ({ callable, other }) => !onlyAdds(callable, other)));
  const exposures = [...pairs].flatMap(([old, now]) =>
    lossesOf(change, old, now, mayLoseCheck.has(old), options).map((loss) => ({ ...loss, endpoint: now })),
  );

  const changed = new Set([...affected.onBase, ...affected.onHead].map(({ file }) => file));
  const causeOf = ({ sites, what }: Exposure): string => {
    const site = sites.find(({ file }) => changed.has(file));
    return site ? `${site.file.path}@${site.span.pos}` : what;
  };
  const byCause = [...groupBy(exposures, causeOf).values()];
  return [...groupBy(byCause, (group) => namesIn(group).join()).values()].flatMap((groups) =>
    reportOn(change.head, groups.flat()),
  );
}

/** Whatever is lost while something else is gained is taken to have been moved, renamed or replaced. */
function lossesOf(change: Change, old: Entrance, now: Entrance, mayLoseCheck: boolean, options: Options): Loss[] {
  const before = old.protections;
  const after = now.protections;
  const added = after.filter((entry) => !before.some(({ name }) => name === entry.name));
  if (added.some(({ kind }) => kind !== 'public')) return [];
  const seesLess = now.gaps > old.gaps;
  const removed = before
    .filter((entry) => keepsOut(entry) && !after.some(({ name }) => name === entry.name))
    .filter(({ kind }) => !seesLess || kind === 'guard' || kind === 'role');
  const wasPublic = before.some(({ kind }) => kind === 'public');
  const [opening] = wasPublic ? [] : added;
  const declared: Loss[] =
    opening && before.some(keepsOut)
      ? [
          {
            what: `the protection that ${opening.name} turns off`,
            sites: opening.places.map((place) => change.head.siteAt(place)),
          },
        ]
      : removed.map(({ kind, name, places }) => ({
          what: `the ${kind === 'role' ? 'requirement' : kind} ${name}`,
          sites: places.map((place) => change.base.siteAt(place)),
        }));
  if (declared.length === 0 && !mayLoseCheck) return [];
  const { lost, gained } = compareChecks(change, old, now, after.some(keepsOut), options);
  return gained ? [] : [...declared, ...lost];
}

function keepsOut({ kind }: Barrier): boolean {
  return kind !== 'public' && kind !== 'unread';
}

function namesIn(exposures: readonly Exposure[]): string[] {
  return [...new Set(exposures.map(({ endpoint }) => endpoint.name))];
}

function reportOn(head: Program, exposures: readonly Exposure[]): Report[] {
  const [first] = exposures;
  if (!first) return [];
  const { type, header, method, handler } = first.endpoint;
  const list = new Intl.ListFormat('en');
  const names = namesIn(exposures);
  const listed =
    names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), `${names.length - MAX_LISTED} more`] : names;
  const lost = [...new Set(exposures.map(({ what }) => what))];
  return [
    {
      at: head.siteAt(handler),
      subject: [{ name: type.name, file: head.fileAt(type.path) }, method, ...lost],
      message: `This change removes ${list.format(lost)} from ${list.format(listed)}.`,
      help: 'Restore it, unless the callers that it refused are now meant to get through.',
      blame: () => ({ suspects: [...exposures.flatMap(({ sites }) => sites), head.siteAt(header)] }),
    },
  ];
}
