import type { Condition } from '../../evaluate/condition.js';
import type { Single, Slot } from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';

/** The routes that one router, `<Routes>` element, `useRoutes` call or `routes.ts` is given. */
export interface RouteTree {
  /** Only `data` and `framework` trees run loaders, actions and `lazy`. */
  kind: 'data' | 'framework' | 'Routes' | 'useRoutes';
  site: Site;
  /** Every route, parents first. */
  routes: Route[];
  /** Where routes may be that could not be read. */
  gaps: Gap[];
  /** The routes of other trees whose components render this one. */
  mounts: Route[];
}

export interface Gap {
  site: Site;
  /** A phrase that follows "because". */
  reason: string;
}

export interface Route {
  tree: RouteTree;
  parent?: Route;
  children: Route[];
  site: Site;
  /** When the route is in the tree. */
  when: Condition;
  /** Empty for a route without a path. Undefined when the path cannot be read. */
  path: string | undefined;
  index: boolean;
  /** What it is given, in place or lazily, leaving out what is certainly `undefined` or `null`. */
  properties: Map<string, Slot>;
  /** Whether it may have properties that could not be read. */
  open: boolean;
  /** What its `lazy` function resolves to, where that is certain. */
  lazy?: Single;
  /** The file that `routes.ts` names for it. */
  module?: SourceFile;
}

export type Handler = 'loader' | 'action';

export function runsData({ kind }: RouteTree): boolean {
  return kind === 'data' || kind === 'framework';
}

export function mayHave(route: Route, key: string): boolean {
  return route.open || route.properties.has(key);
}

/** From the top of its tree down to the route itself. */
export function chainOf(route: Route): Route[] {
  return route.parent ? [...chainOf(route.parent), route] : [route];
}

export function descendantsOf(route: Route): Route[] {
  return route.children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** What a route shows. React Router prefers `Component` to `element`. */
export function viewOf({ properties }: Route): Slot | undefined {
  return properties.get('Component') ?? properties.get('element');
}

/** Where a route is given a property, or failing that, the route. */
export function siteOfProperty(route: Route, key: string): Site {
  return route.properties.get(key)?.site ?? route.site;
}
