import { ALWAYS } from '../../evaluate/condition.js';
import { Evaluator } from '../../evaluate/evaluator.js';
import type { FunctionValue, Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { Program } from '../../resolve/program.js';
import { type Behaviour, Behaviours } from './behaviour.js';
import { findTrees } from './find-trees.js';
import { elementOf, reactLibrary } from './library.js';
import { type Route, type RouteTree, runsData, viewOf } from './model.js';
import { Reach } from './reach.js';

/** A component or hook that runs in a route. */
export interface Rendered {
  fn: FunctionValue;
  behaviour: Behaviour;
  /** Whether it runs every time that the route's page is shown. */
  always: boolean;
  /** Whether the route names it itself. */
  isPage: boolean;
}

export function routerModelOf(program: Program): RouterModel {
  return program.derive(buildModel);
}

function buildModel(program: Program): RouterModel {
  return new RouterModel(program);
}

/** A program's route trees, and on demand what each route renders. */
export class RouterModel {
  readonly evaluator: Evaluator;
  readonly behaviours: Behaviours;
  readonly trees: RouteTree[];
  readonly routes: Route[];
  private readonly rendered = new Map<Route, Rendered[]>();
  private readonly reaches = new Map<Route, Reach>();

  constructor(readonly program: Program) {
    this.evaluator = new Evaluator(program, reactLibrary);
    this.behaviours = new Behaviours(this.evaluator);
    this.trees = findTrees(this.evaluator);
    this.routes = this.trees.flatMap(({ routes }) => routes);
    for (const tree of this.trees) if (!runsData(tree)) tree.mounts = this.mountsOf(tree);
  }

  /** All that a route's element could render or call. */
  reachOf(route: Route): Reach {
    let reach = this.reaches.get(route);
    if (!reach) {
      const views = [viewOf(route), route.properties.get('Layout')].flatMap((slot) => slot?.value ?? []);
      reach = new Reach(this.program, views);
      this.reaches.set(route, reach);
    }
    return reach;
  }

  /** The components that a route's element is seen to render, and the hooks that they call. */
  renderedBy(route: Route): Rendered[] {
    const known = this.rendered.get(route);
    if (known) return known;
    const found = new Map<FunctionValue, Rendered>();
    const view = viewOf(route);
    const pending = view ? componentsIn(view.value, view.when === ALWAYS) : [];
    const pages = new Set(pending.map(({ fn }) => fn));
    for (const { fn, always } of pending) {
      const earlier = found.get(fn);
      if (earlier && (earlier.always || !always)) continue;
      const behaviour = this.behaviours.of(fn);
      found.set(fn, { fn, behaviour, always, isPage: pages.has(fn) });
      for (const next of behaviour.next) pending.push(...componentsIn(next.value, always && next.always));
    }
    this.rendered.set(route, [...found.values()]);
    return [...found.values()];
  }

  /** Whether a route that could not be read might be in the same package as some code. */
  hasGapsNear({ file }: Site): boolean {
    const { layout } = this.program;
    const root = layout.packageRootOf(file.path);
    return this.trees.some(({ gaps, site }) => gaps.length > 0 && layout.packageRootOf(site.file.path) === root);
  }

  /** Routes that end in a splat come first, since only they can match a descendant tree's paths. */
  private mountsOf(tree: RouteTree): Route[] {
    if (this.trees.length < 2) return [];
    const importers = this.program.withImporters([tree.site.file]);
    const mayImport = (route: Route): boolean => {
      const view = viewOf(route)?.value;
      const element = view && elementOf(view);
      const hasProps = element && (element.props.kind !== 'object' || element.props.slots.size > 0);
      const page = hasProps ? undefined : (element?.tag ?? view);
      // A top-level function refers only to what its own file imports.
      const isTopLevel = page?.kind === 'function' && !page.scope.parent;
      return importers.has(isTopLevel ? page.scope.file : (route.module ?? route.tree.site.file));
    };
    const mounts = this.routes.filter(
      (route) => route.tree !== tree && mayImport(route) && this.reachOf(route).includes(tree.site),
    );
    return [...new Set([...mounts.filter(({ path }) => path?.endsWith('*')), ...mounts])];
  }
}

/** The components in a component or an element, with those that it is given as children. */
function componentsIn(value: Value, always: boolean, depth = 0): { fn: FunctionValue; always: boolean }[] {
  if (value.kind === 'function') return [{ fn: value, always }];
  if (depth > 50) return [];
  const within = (part: Value, isCertain: boolean): ReturnType<typeof componentsIn> =>
    componentsIn(part, always && isCertain, depth + 1);
  const element = elementOf(value);
  if (element) {
    const children = element.props.kind === 'object' ? element.props.slots.get('children')?.value : undefined;
    return [...within(element.tag, true), ...(children ? within(children, true) : [])];
  }
  if (value.kind === 'array') return value.items.flatMap((entry) => within(entry.value, entry.when === ALWAYS));
  if (value.kind === 'choice') return value.alternatives.flatMap((alternative) => within(alternative.value, false));
  // A package's higher-order component is taken to render what it wraps.
  const wrapped = value.kind === 'external-call' ? value.args : value.kind === 'unknown' ? value.holds : [];
  return wrapped.flatMap((part) => (part.kind === 'function' ? within(part, false) : []));
}
