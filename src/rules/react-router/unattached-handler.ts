import type { FunctionValue } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { functionsIn } from '../../frameworks/react-router/behaviour.js';
import { type Handler, mayHave, type Route, runsData } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { Reach } from '../../frameworks/react-router/reach.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { codeOf, type Defined, definedFor } from './shared/defined.js';
import { declarationAt, definitionOf, distinct, formerHandlerSites, keyOf, startOf } from './shared/reports.js';

export const unattachedHandler: ProjectRule = {
  id: 'react-router/unattached-handler',
  severity: 'warning',
  scope: 'project',
  description: 'A page defines a loader or an action that its route is not given, so it never runs.',
  check: (program) => distinct(check(routerModelOf(program))),
};

function* check(model: RouterModel): Iterable<Report & { at: Site }> {
  for (const tree of model.trees) {
    if (tree.kind === 'framework') continue;
    let attached: Reach | undefined;
    for (const route of tree.routes) {
      for (const handler of ['loader', 'action'] as const) {
        if (mayHave(route, handler) || (!runsData(tree) && route.properties.has('lazy'))) continue;
        const defined = definedFor(model, route, handler);
        if (!defined) continue;
        // A page can share its handler with a parent, or do without it on a second route.
        const others = runsData(tree) ? tree.routes : model.routes;
        attached ??= new Reach(model.program, others.flatMap(handlersOf));
        if (!attached.includes(codeOf(defined.fn))) yield report(route, handler, defined);
      }
    }
  }
}

function handlersOf({ properties }: Route): FunctionValue[] {
  const values = ['loader', 'action'].flatMap((key) => properties.get(key)?.value ?? []);
  const wrapped = values.flatMap((value) =>
    value.kind === 'external-call' ? value.args : value.kind === 'unknown' ? value.holds : [],
  );
  return [...values, ...wrapped].flatMap(functionsIn);
}

function report(route: Route, handler: Handler, defined: Defined): Report & { at: Site } {
  const { site, exported } = defined;
  const source = exported ? `exports ${exported}` : `sets ${handler} on its component`;
  return {
    at: route.site,
    message: `${site.file.path} ${source}, but ${describe(route)} is not given it, so it never runs.`,
    help: runsData(route.tree)
      ? `Pass it as the route's ${handler}, or delete it.`
      : 'Move the route into a data router, such as createBrowserRouter, and pass it there; or delete it.',
    subject: [declarationAt(route.site), keyOf(route), handler],
    blame: ({ base }) => ({
      suspects: [...formerHandlerSites(base, route, handler), startOf(site), ...definitionOf(route)],
    }),
    repairs: lazily(({ restoreHandler, attachHandler }, context) => [
      ...restoreHandler(context, route, handler),
      ...attachHandler(context.program, route, handler, defined),
    ]),
  };
}
