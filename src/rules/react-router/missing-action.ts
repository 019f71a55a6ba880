import type { Site } from '../../facts/source-file.js';
import { mayHave, type Route, runsData } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import { UNKNOWN_TEXT } from '../../frameworks/react-router/submissions.js';
import { receiversOf } from '../../frameworks/react-router/targets.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import {
  counterpartsOf,
  declarationAt,
  definitionOf,
  distinct,
  formerHandlerSites,
  keyOf,
  pathSitesOf,
  sitesOf,
} from './shared/reports.js';
import { hostsByUse, mayWorkElsewhere } from './shared/uses.js';

export const missingAction: ProjectRule = {
  id: 'react-router/missing-action',
  severity: 'error',
  scope: 'project',
  description: 'A form posts to a route that has no action.',
  check: (program) => distinct(check(routerModelOf(program))),
};

/** The routes that would receive a submission, if it is certain that none of them can take it. */
function refusersOf(route: Route, target: string | undefined): Route[] | undefined {
  const receivers = runsData(route.tree) ? receiversOf(route, target) : undefined;
  return receivers?.some((receiver) => mayHave(receiver, 'action')) ? undefined : receivers;
}

function* check(model: RouterModel): Iterable<Report & { at: Site }> {
  for (const [use, hosts] of hostsByUse(model, ({ submissions }) => submissions)) {
    const { site, target } = use;
    const reported = new Set<string>();
    for (const { route, always } of hosts.toSorted((a, b) => Number(b.always) - Number(a.always))) {
      const refusers = refusersOf(route, target);
      if (!refusers) continue;
      if (!always && mayWorkElsewhere(model, use, hosts, (other) => !refusersOf(other, target))) continue;
      const [receiver] = refusers;
      const written = target?.replaceAll(UNKNOWN_TEXT, '…') ?? '';
      const key = receiver ? keyOf(receiver) : written;
      if (reported.has(key)) continue;
      reported.add(key);
      yield {
        at: site,
        severity: always ? 'error' : 'warning',
        message: receiver
          ? `This posts to ${describe(receiver)}, which has no action. Submitting fails with 405 Method Not Allowed.`
          : `This posts to ${written}, which no route matches. Submitting fails with 404 Not Found.`,
        help: helpFor(receiver),
        subject: [declarationAt(site), key],
        blame: ({ base }) => ({
          suspects: [
            ...refusers.flatMap((refuser) => formerHandlerSites(base, refuser, 'action')),
            site,
            ...formerReceiverSites(base, route, target),
            ...definitionOf(route),
          ],
        }),
        repairs: receiver && lazily(({ restoreHandler }, context) => restoreHandler(context, receiver, 'action')),
      };
    }
  }
}

function helpFor(receiver: Route | undefined): string {
  if (!receiver) return 'Correct the target, or add a route with an action there.';
  return receiver.children.some((child) => child.index && child.properties.has('action'))
    ? 'Its index route has an action. Add ?index to the target to reach it.'
    : 'Give that route an action, or post to one that has.';
}

function formerReceiverSites(base: Program, route: Route, target: string | undefined): Site[] {
  const receivers = counterpartsOf(base, route).flatMap((former) => receiversOf(former, target) ?? []);
  return [...receivers.flatMap(pathSitesOf), ...sitesOf(receivers, 'action')];
}
