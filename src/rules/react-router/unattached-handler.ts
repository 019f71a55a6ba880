import type { FunctionValue } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { functionsIn } from '../../frameworks/react-router/behaviour.js';
import { type Handler, mayHave, type Route, type RouteTree, runsData } from '../../frameworks/react-router/model.js';
import { describe } from '../../frameworks/react-router/paths.js';
import { Reach } from '../../frameworks/react-router/reach.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { codeOf, type Defined, definedFor } from './shared/defined.js';
import { declarationAt, definitionOf, distinct, formerHandlerSites, startOf } from './shared/reports.js';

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
    for (const handler of ['loader', 'action'] as const) {
      for (const { defined, routes } of lacking(model, tree, handler)) {
        // A page can share its handler with a parent, or do without it on a second route.
        attached ??= new Reach(model.program, (runsData(tree) ? tree : model).routes.flatMap(handlersOf));
        if (attached.includes(codeOf(defined.fn))) continue;
        const route = routes.find((each) => needs(model, each, handler)) ?? routes[0];
        if (route) yield report(route, routes, handler, defined);
      }
    }
  }
}

/** Each handler that pages define, with those of their routes that have none. One file can hold several pages. */
function lacking(
  model: RouterModel,
  tree: RouteTree,
  handler: Handler,
): Iterable<{ defined: Defined; routes: Route[] }> {
  const byFunction = new Map<FunctionValue, { defined: Defined; routes: Route[] }>();
  for (const route of tree.routes) {
    const defined = mayHave(route, handler) ? undefined : definedFor(model, route, handler);
    if (defined)
      byFunction.set(defined.fn, { defined, routes: [...(byFunction.get(defined.fn)?.routes ?? []), route] });
  }
  return byFunction.values();
}

function needs(model: RouterModel, route: Route, handler: Handler): boolean {
  const uses = handler === 'loader' ? 'loaderData' : 'submissions';
  return model.renderedBy(route).some(({ behaviour }) => behaviour[uses].length > 0);
}

function handlersOf({ properties }: Route): FunctionValue[] {
  const values = ['loader', 'action'].flatMap((key) => properties.get(key)?.value ?? []);
  const wrapped = values.flatMap((value) =>
    value.kind === 'external-call' ? value.args : value.kind === 'unknown' ? value.holds : [],
  );
  return [...values, ...wrapped].flatMap(functionsIn);
}

function report(route: Route, candidates: readonly Route[], handler: Handler, defined: Defined): Report & { at: Site } {
  const { site, exported } = defined;
  const source = exported ? `exports ${exported}` : `sets ${handler} on its component`;
  return {
    at: route.site,
    message: `${site.file.path} ${source}, but ${describe(route)} is not given it, so it never runs.`,
    help: runsData(route.tree)
      ? `Pass it as the route's ${handler}, or delete it.`
      : 'Move the route into a data router, such as createBrowserRouter, and pass it there; or delete it.',
    subject: [declarationAt(route.site), declarationAt(codeOf(defined.fn)), handler],
    blame: ({ base }) => ({
      suspects: [
        ...candidates.flatMap((each) => formerHandlerSites(base, each, handler)),
        startOf(site),
        ...definitionOf(route),
      ],
    }),
    repairs: lazily(({ restoreHandler, attachHandler }, context) => [
      ...candidates.flatMap((each) => restoreHandler(context, each, handler)),
      ...(candidates.length === 1 ? attachHandler(context.program, route, handler, defined) : []),
    ]),
  };
}
