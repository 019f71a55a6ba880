import { chainOf, descendantsOf, type Route } from './model.js';

export function joinPaths(parent: string, child: string): string {
  return `${parent}/${child}`.replace(/\/\/+/g, '/');
}

export function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

/** A route's path joined to its parents' within its own tree, exactly as React Router joins them. */
export function combinedPathOf({ parent, path }: Route): string | undefined {
  const prefix = parent ? combinedPathOf(parent) : '';
  if (prefix === undefined || path === undefined) return undefined;
  if (!path.startsWith('/')) return joinPaths(prefix, path);
  return path.startsWith(prefix) ? joinPaths(prefix, path.slice(prefix.length)) : path;
}

/** The path that people know a route by: from the top of the app, through the route that mounts its tree. */
export function labelOf(route: Route): string {
  const labels: string[] = [];
  const seen = new Set<Route>();
  for (let next: Route | undefined = route; next && !seen.has(next); next = next.tree.mounts[0]) {
    seen.add(next);
    const path = combinedPathOf(next) ?? chainOf(next).reduce((all, each) => `${all}/${each.path ?? '…'}`, '');
    labels.unshift(next === route ? path : path.replace(/\*$/, ''));
  }
  return `/${labels.flatMap(segmentsOf).join('/')}`;
}

/** How a sentence names a route. */
export function describe(route: Route): string {
  if (route.index) return `the index route of ${labelOf(route)}`;
  return route.path === '' ? `the layout route at ${labelOf(route)}` : `the route ${labelOf(route)}`;
}

export function parametersIn(path: string): string[] {
  const names = [...path.matchAll(/(?:^|\/):([\w-]+)/g)].flatMap(([, name]) => name ?? []);
  return path.endsWith('*') ? [...names, '*'] : names;
}

/** The routes that can match together with this one. `useParams` gives the parameters of them all. */
export function matchedWith(route: Route): Route[] {
  const above = new Set([route]);
  for (const { parent, tree } of above) for (const next of parent ? [parent] : tree.mounts) above.add(next);
  // A descendant tree is given the parameters of the whole match in the tree that mounts it.
  const mounts = new Set([...above].flatMap(({ tree }) => tree.mounts));
  return [...above, ...[route, ...mounts].flatMap(descendantsOf)];
}

export function maySupply(route: Route, parameter: string): boolean {
  return matchedWith(route).some(({ path }) => path === undefined || parametersIn(path).includes(parameter));
}
