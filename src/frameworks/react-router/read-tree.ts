import { ALWAYS, and, type Condition, NEVER } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { LimitExceeded } from '../../evaluate/limits.js';
import { propertiesOf } from '../../evaluate/members.js';
import {
  alternativesOf,
  derived,
  isNullish,
  isOpaque,
  type ObjectValue,
  type Single,
  type Slot,
  textOf,
  UNDEFINED,
  type Value,
} from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { elementOf, isFragment, routerExportOf } from './library.js';
import { chainOf, type Route, type RouteTree, runsData } from './model.js';

const MAX_ROUTES = 10_000;
const MAX_DEPTH = 50;

/** What `lazy` cannot set, since it is needed to match the route. */
const STATIC_ONLY = new Set(['path', 'index', 'children', 'id', 'caseSensitive', 'lazy']);

/** The route property that each export of a framework-mode module becomes. */
const MODULE_EXPORTS = {
  default: 'Component',
  Layout: 'Layout',
  loader: 'loader',
  clientLoader: 'loader',
  action: 'action',
  clientAction: 'action',
};

/** Reads route objects, `<Route>` elements and the entries of `routes.ts`, in any nesting of lists and fragments. */
export function readTree(evaluator: Evaluator, kind: RouteTree['kind'], site: Site, routes: Value): RouteTree {
  const tree: RouteTree = { kind, site, routes: [], gaps: [], mounts: [] };
  try {
    new TreeReader(evaluator, tree).list(routes, undefined, ALWAYS, site);
  } catch (error) {
    if (!(error instanceof LimitExceeded || error instanceof RangeError)) throw error;
    return { ...tree, routes: [], gaps: [{ site, reason: error.message }] };
  }
  return tree;
}

function reasonOf(value: Value): string {
  return derived([value]).reason;
}

class TreeReader {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly tree: RouteTree,
  ) {}

  list(listed: Value, parent: Route | undefined, within: Condition, site: Site): void {
    for (const alternative of alternativesOf(listed)) {
      const { value } = alternative;
      const when = and(within, alternative.when);
      if (when === NEVER || value.kind === 'primitive') continue;
      const element = elementOf(value);
      if (value.kind === 'array') {
        for (const entry of value.items) this.list(entry.value, parent, and(when, entry.when), entry.sites[0] ?? site);
      } else if (value.kind === 'object') this.route(value, parent, when, value.site ?? site);
      else if (element && isFragment(element.tag)) {
        this.list(this.evaluator.member(element.props, 'children'), parent, when, element.site);
      } else if (element?.props.kind === 'object' && routerExportOf(element.tag) === 'Route') {
        this.route(element.props, parent, when, element.site);
      } else this.tree.gaps.push({ site, reason: element ? 'it is not a <Route>' : reasonOf(value) });
    }
  }

  private route(given: ObjectValue, parent: Route | undefined, when: Condition, site: Site): void {
    const { tree, evaluator } = this;
    if (tree.routes.length >= MAX_ROUTES) throw new RangeError(`there are more than ${MAX_ROUTES}`);
    if (parent && chainOf(parent).length >= MAX_DEPTH) throw new RangeError(`they nest more than ${MAX_DEPTH} deep`);
    const path = evaluator.member(given, 'path');
    const index = evaluator.member(given, 'index');
    const route: Route = {
      tree,
      parent,
      children: [],
      site,
      when,
      path: index.kind === 'primitive' ? (isNullish(path) ? '' : textOf(path)) : undefined,
      index: index.kind === 'primitive' && Boolean(index.value),
      properties: new Map(),
      open: false,
    };
    tree.routes.push(route);
    parent?.children.push(route);
    this.absorb(route, given, site);
    if (route.path === undefined && !route.open) {
      tree.gaps.push({ site, reason: 'a path is only known at run time' });
    }
    if (tree.kind === 'framework') this.loadModule(route);
    else if (runsData(tree)) this.loadLazily(route);
    const children = given.slots.get('children');
    if (children) this.list(children.value, route, and(when, children.when), children.site ?? site);
  }

  /** Gives a route the properties of a value, other than those that it has. */
  private absorb(route: Route, source: Single, site: Site, except?: ReadonlySet<string>): void {
    const listed = this.evaluator.guarded(undefined, () => ({
      kind: 'object',
      ...propertiesOf(this.evaluator, source),
    }));
    const rest = listed.kind === 'object' ? listed.rest : listed;
    if (rest) this.leaveOpen(route, site, reasonOf(rest));
    for (const [key, slot] of listed.kind === 'object' ? listed.slots : []) {
      if (!isNullish(slot.value) && !except?.has(key) && !route.properties.has(key)) route.properties.set(key, slot);
    }
  }

  private leaveOpen(route: Route, site: Site, reason: string): void {
    route.open = true;
    this.tree.gaps.push({ site, reason });
  }

  private loadLazily(route: Route): void {
    const lazy = route.properties.get('lazy');
    if (!lazy) return;
    const site = lazy.site ?? route.site;
    const loaded = this.resolve(lazy.value, site);
    if (loaded.kind === 'choice' || isOpaque(loaded)) this.leaveOpen(route, site, reasonOf(loaded));
    else {
      route.lazy = loaded;
      if (loaded.kind !== 'function') this.absorb(route, loaded, site, STATIC_ONLY);
    }
  }

  /** `lazy` is one function for all properties, or an object with a function for each. */
  private resolve(lazy: Value, site: Site): Value {
    if (lazy.kind !== 'object' || lazy.call) return this.evaluator.call(lazy, [], site);
    const slots = [...lazy.slots].map(([key, slot]): [string, Slot] => [
      key,
      { ...slot, value: isNullish(slot.value) ? UNDEFINED : this.evaluator.call(slot.value, [], site) },
    ]);
    return { ...lazy, slots: new Map(slots) };
  }

  private loadModule(route: Route): void {
    const { evaluator } = this;
    const { program } = evaluator;
    const name = textOf(route.properties.get('file')?.value);
    const file = name === undefined ? undefined : program.importedFile(this.tree.site.file, `./${name}`);
    if (!file || program.symbols.exportNames(file).open) {
      this.leaveOpen(route, route.site, `${name ?? 'a route module'} could not be read`);
      return;
    }
    route.module = file;
    const namespace: Value = { kind: 'namespace', target: { kind: 'namespace', file, hops: [] } };
    for (const [exported, key] of Object.entries(MODULE_EXPORTS)) {
      const value = evaluator.member(namespace, exported);
      const span = file.facts.exports.find((entry) => entry.exported === exported);
      if (!isNullish(value)) route.properties.set(key, { value, when: ALWAYS, site: span && { file, span } });
    }
  }
}
