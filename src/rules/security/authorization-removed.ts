import { affectedOf } from '../../calls/affected.js';
import { groupBy } from '../../calls/group-by.js';
import type { Site } from '../../facts/source-file.js';
import type { Endpoint } from '../../frameworks/nest/endpoints/model.js';
import { endpointName, handlerSite } from '../../frameworks/nest/endpoints/names.js';
import { type Protection, protectionsOf } from '../../frameworks/nest/endpoints/protections.js';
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

type Exposure = Loss & { endpoint: Endpoint };

function check(change: Change, options: Options): Report[] {
  const pairs = endpointPairs(change);
  if (pairs.size === 0) return [];
  const affected = affectedOf(change);
  // What a broken file held is unknown, not gone.
  if (affected.onHead.some(({ file }) => file.facts.problem)) return [];
  const mayLoseCheck = new Set(affected.endpoints('base', ({ callable, other }) => !onlyAdds(callable, other)));
  const exposures = [...pairs].flatMap(([old, now]) =>
    lossesOf(change, old, now, mayLoseCheck.has(old), options).map((loss) => ({ ...loss, endpoint: now })),
  );

  const changed = new Set([...affected.onBase, ...affected.onHead].map(({ file }) => file));
  const causeOf = ({ sites, what }: Exposure): string => {
    const site = sites.find(({ file }) => changed.has(file));
    return site ? `${site.file.path}@${site.span.pos}` : what;
  };
  const byCause = [...groupBy(exposures, causeOf).values()];
  return [...groupBy(byCause, (group) => namesIn(group).join()).values()].flatMap((groups) => reportOn(groups.flat()));
}

/** Whatever is lost while something else is gained is taken to have been moved, renamed or replaced. */
function lossesOf(change: Change, old: Endpoint, now: Endpoint, mayLoseCheck: boolean, options: Options): Loss[] {
  const before = protectionsOf(old);
  const after = protectionsOf(now);
  const added = after.filter((entry) => !before.some(({ name }) => name === entry.name));
  if (added.some(({ kind }) => kind !== 'public')) return [];
  const seesLess = (now.server.app?.gaps.length ?? 0) > (old.server.app?.gaps.length ?? 0);
  const removed = before
    .filter((entry) => keepsOut(entry) && !after.some(({ name }) => name === entry.name))
    .filter(({ kind }) => !seesLess || kind === 'guard' || kind === 'role');
  const wasPublic = before.some(({ kind }) => kind === 'public');
  const [opening] = wasPublic ? [] : added;
  const declared: Loss[] =
    opening && before.some(keepsOut)
      ? [{ what: `the protection that ${opening.name} turns off`, sites: opening.sites }]
      : removed.map(({ kind, name, sites }) => ({
          what: `the ${kind === 'role' ? 'requirement' : kind} ${name}`,
          sites,
        }));
  if (declared.length === 0 && !mayLoseCheck) return [];
  const { lost, gained } = compareChecks(change, old, now, after.some(keepsOut), options);
  return gained ? [] : [...declared, ...lost];
}

function keepsOut({ kind }: Protection): boolean {
  return kind !== 'public' && kind !== 'unread';
}

function namesIn(exposures: readonly Exposure[]): string[] {
  return [...new Set(exposures.map(({ endpoint }) => endpointName(endpoint)))];
}

function reportOn(exposures: readonly Exposure[]): Report[] {
  const [first] = exposures;
  if (!first) return [];
  const { type, handler } = first.endpoint;
  const list = new Intl.ListFormat('en');
  const names = namesIn(exposures);
  const listed =
    names.length > MAX_LISTED ? [...names.slice(0, MAX_LISTED), `${names.length - MAX_LISTED} more`] : names;
  const lost = [...new Set(exposures.map(({ what }) => what))];
  const header: Site = { file: type.file, span: { pos: type.node.pos, end: type.node.namePos + 1 } };
  return [
    {
      at: handlerSite(first.endpoint),
      subject: [{ name: type.name, file: type.file }, handler.name, ...lost],
      message: `This change removes ${list.format(lost)} from ${list.format(listed)}.`,
      help: 'Restore it, unless the callers that it refused are now meant to get through.',
      blame: () => ({ suspects: [...exposures.flatMap(({ sites }) => sites), header] }),
    },
  ];
}
