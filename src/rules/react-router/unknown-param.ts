import type { Site } from '../../facts/source-file.js';
import { functionsIn, type ParameterRead } from '../../frameworks/react-router/behaviour.js';
import { chainOf, type Route, runsData } from '../../frameworks/react-router/model.js';
import { describe, matchedWith, maySupply, parametersIn } from '../../frameworks/react-router/paths.js';
import { type RouterModel, routerModelOf } from '../../frameworks/react-router/router-model.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { counterpartsOf, declarationAt, definitionOf, distinct, pathSitesOf, sitesOf } from './shared/reports.js';
import { type Host, hostsByUse, mayWorkElsewhere } from './shared/uses.js';

export const unknownParam: ProjectRule = {
  id: 'react-router/unknown-param',
  severity: 'warning',
  scope: 'project',
  description: 'Code reads a URL parameter that no route matching with it supplies.',
  check: (program) => distinct(check(routerModelOf(program))),
};

/** The reads of one name in one declaration, and the routes in which they fail. */
interface Failure {
  read: ParameterRead;
  reads: ParameterRead[];
  routes: Set<Route>;
  /** Whether the same code has the name on another route. */
  worksElsewhere: boolean;
}

type NamesRead = ReadonlyMap<Route, ReadonlySet<string>>;

function check(model: RouterModel): (Report & { at: Site })[] {
  const reads = new Map([...hostsByUse(model, ({ parameters }) => parameters), ...handlerReads(model)]);
  const namesRead = new Map<Route, Set<string>>();
  for (const [{ name }, hosts] of reads) {
    for (const { route } of hosts) namesRead.set(route, (namesRead.get(route) ?? new Set<string>()).add(name));
  }
  const failures = new Map<string, Failure>();
  for (const [read, hosts] of reads) {
    const works = (route: Route): boolean => maySupply(route, read.name) || maySupplyUnseen(model, route);
    const failing = hosts.filter(({ route }) => !works(route));
    const worksElsewhere = failing.length < hosts.length;
    const isCertain = ({ route, always, isPage }: Host): boolean =>
      (always && read.need === 'required') ||
      (isPage && read.need !== 'optional' && ignoresOwnParameters(model, route, namesRead));
    const reported =
      worksElsewhere || mayWorkElsewhere(model, read, hosts, works) ? failing.filter(isCertain) : failing;
    if (reported.length === 0) continue;
    const key = JSON.stringify([read.site.file.path, declarationAt(read.site).name, read.name]);
    const failure = failures.get(key) ?? { read, reads: [], routes: new Set(), worksElsewhere };
    failure.reads.push(read);
    for (const { route } of reported) failure.routes.add(route);
    failures.set(key, failure);
  }
  return [...failures.values()].flatMap((failure) => report(failure, namesRead));
}

/** A route whose page reads none of the parameters in its own path, but another, has been renamed by halves. */
function ignoresOwnParameters(model: RouterModel, route: Route, namesRead: NamesRead): boolean {
  const own = parametersIn(route.path ?? '').filter((name) => name !== '*');
  const pages = model.renderedBy(route).filter(({ isPage }) => isPage);
  if (own.length === 0 || pages.some(({ behaviour }) => behaviour.handsOnParameters)) return false;
  const isReadAtAll = (name: string): boolean => matchedWith(route).some((other) => namesRead.get(other)?.has(name));
  if (!own.some(isReadAtAll)) return true;
  // Shared hooks may read the new name by chance. A twin route that still has the old one settles it.
  const shapeOf = ({ path }: Route): string | undefined => path?.replace(/:[\w-]+/g, ':');
  const isTwin = (other: Route): boolean =>
    other.path !== route.path &&
    shapeOf(other) === shapeOf(route) &&
    model.renderedBy(other).some(({ fn, isPage }) => isPage && pages.some((page) => page.fn === fn));
  const isReadByPage = pages.some(({ behaviour }) => behaviour.parameters.some(({ name }) => own.includes(name)));
  return !isReadByPage && model.routes.some(isTwin);
}

function report({ read, reads, routes, worksElsewhere }: Failure, namesRead: NamesRead): (Report & { at: Site })[] {
  const { name, site } = read;
  const suppliedTo = (route: Route): string[] => chainOf(route).flatMap(({ path }) => parametersIn(path ?? ''));
  const unreadIn = (route: Route): string[] => suppliedTo(route).filter((other) => !namesRead.get(route)?.has(other));
  const all = [...routes];
  const route = all.find((each) => unreadIn(each).length > 0) ?? all[0];
  if (!route) return [];
  const [meant, ...others] = unreadIn(route);
  const isClear = meant && !worksElsewhere && others.length === 0 && all.every((each) => maySupply(each, meant));
  const supplied = suppliedTo(route);
  const outcome = read.need === 'required' ? 'this call throws' : 'it is undefined';
  return [
    {
      at: site,
      message: `The parameter "${name}" is read here, but ${describe(route)} does not supply it, so ${outcome}.`,
      help: supplied.length > 0 ? `The route supplies: ${supplied.join(', ')}.` : `Add :${name} to the route's path.`,
      subject: [declarationAt(site), name],
      blame: ({ base }) => ({
        suspects: [
          ...all.flatMap((each) => formerSuppliers(base, each, name)),
          ...reads.map((each) => each.site),
          ...all.flatMap((each) => [...pathSitesOf(each), ...definitionOf(each)]),
        ],
      }),
      repairs: isClear ? lazily(({ readInstead }, { program }) => readInstead(program, reads, meant)) : undefined,
    },
  ];
}

function handlerReads(model: RouterModel): Map<ParameterRead, Host[]> {
  const byFunction = new Map<object, { reads: ParameterRead[]; hosts: Host[] }>();
  for (const route of model.routes.filter(({ tree }) => runsData(tree))) {
    for (const fn of ['loader', 'action'].flatMap((key) => functionsIn(route.properties.get(key)?.value))) {
      const entry = byFunction.get(fn.node) ?? { reads: model.behaviours.parametersOfHandler(fn), hosts: [] };
      entry.hosts.push({ route, always: false, isPage: true });
      byFunction.set(fn.node, entry);
    }
  }
  return new Map([...byFunction.values()].flatMap(({ reads, hosts }) => reads.map((read) => [read, hosts])));
}

/** Routes that could not be read may lie below this one, or mount its tree. */
function maySupplyUnseen(model: RouterModel, route: Route): boolean {
  const { tree } = route;
  const isIn = ({ file, span }: Site): boolean =>
    file !== route.site.file || (route.site.span.pos <= span.pos && span.end <= route.site.span.end);
  if (route.properties.has('children') && tree.gaps.some(({ site }) => isIn(site))) return true;
  return !runsData(tree) && model.trees.some((other) => other !== tree && other.gaps.length > 0);
}

function formerSuppliers(base: Program, route: Route, name: string): Site[] {
  const related = counterpartsOf(base, route).flatMap(matchedWith);
  const suppliers = related.filter(({ path }) => parametersIn(path ?? '').includes(name));
  const literals = suppliers.flatMap(({ properties }) => {
    const value = properties.get('path')?.value;
    return (value?.kind === 'primitive' && value.site) || [];
  });
  return [...sitesOf(suppliers, 'path'), ...literals];
}
