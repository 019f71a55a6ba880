import type { Site } from '../../../facts/source-file.js';
import { chainOf, type Handler, type Route, viewOf } from '../../../frameworks/react-router/model.js';
import { labelOf } from '../../../frameworks/react-router/paths.js';
import { routerModelOf } from '../../../frameworks/react-router/router-model.js';
import type { Program } from '../../../resolve/program.js';
import { namesIn } from '../../../resolve/symbols.js';
import type { Named, Report } from '../../rule.js';

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Only the first line of a site, so that an edit deep inside it is not taken for the cause. */
export function startOf({ file, span }: Site): Site {
  return { file, span: { pos: span.pos, end: span.pos + 1 } };
}

/** The top-level declaration around a site. */
export function declarationAt({ file, span }: Site): Named {
  const statement = file.facts.statements.find(({ pos, end }) => pos <= span.pos && span.pos < end);
  if (statement?.kind === 'variable') return { name: namesIn(statement.target).join(), file };
  return { name: statement?.kind === 'declaration' ? statement.name : '', file };
}

/** Tells a route from others. It leaves out the names of parameters, which can change without making a new route. */
export function keyOf(route: Route): string {
  const kind = route.index ? 'index' : route.path === '' ? 'layout' : 'path';
  return `${kind} ${labelOf(route).replace(/:[\w-]+/g, ':')}`;
}

/** The routes of the base that a route of the head may have been. */
export function counterpartsOf(base: Program, route: Route): Route[] {
  const key = keyOf(route);
  return routerModelOf(base).routes.filter((other) => keyOf(other) === key);
}

export function sitesOf(routes: readonly Route[], ...keys: string[]): Site[] {
  return routes.flatMap(({ properties }) => keys.flatMap((key) => properties.get(key)?.site ?? []));
}

/** The lines that give a route its place and its page. */
export function definitionOf(route: Route): Site[] {
  return [...sitesOf([route], 'lazy', 'element', 'Component', 'file', 'path'), startOf(route.site)];
}

export function pathSitesOf(route: Route): Site[] {
  return sitesOf(chainOf(route).reverse(), 'path');
}

/** What gave a route its loader or action on the base: the property, the assignment to a component, the function. */
export function formerHandlerSites(base: Program, route: Route, handler: Handler): Site[] {
  return counterpartsOf(base, route).flatMap((former) => {
    const slot = former.properties.get(handler);
    if (!slot) return [];
    const pages = routerModelOf(base).renderedBy(former);
    const assignments = pages.flatMap(({ fn, isPage }) => (isPage && fn.slots?.get(handler)?.site) || []);
    const { value } = slot;
    const declared = value.kind === 'function' ? [{ file: value.scope.file, span: value.node }] : [];
    const exported = declared.flatMap(({ file }) =>
      file.facts.exports
        .filter((entry) => entry.exported.toLowerCase().endsWith(handler))
        .map((span) => ({ file, span })),
    );
    const lazy = viewOf(former) ? sitesOf([former], 'lazy') : [];
    return [...[...sitesOf([former], handler), ...assignments, ...exported, ...declared].map(startOf), ...lazy];
  });
}

/** One report for each place and subject, where several routers share their routes. */
export function distinct(reports: Iterable<Report & { at: Site }>): Report[] {
  const unique = new Map<string, Report>();
  for (const report of reports) {
    const key = JSON.stringify([report.at.file.path, report.at.span.pos, report.message]);
    if (!unique.has(key)) unique.set(key, report);
  }
  return [...unique.values()];
}
