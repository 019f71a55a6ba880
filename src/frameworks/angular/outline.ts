import { ALWAYS } from '../../evaluate/condition.js';
import { type ClassValue, textOf, type Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { ClassNode } from '../../facts/syntax.js';
import type { Entry } from '../entries.js';
import { reasonOf } from '../tokens.js';
import { metadataOf } from './classes.js';
import { type Child, type Directive, directiveOf } from './directives.js';
import type { AngularEvaluator } from './evaluation.js';
import { functionStart, startOf } from './known-providers.js';
import { Listing, listedIn, moduleListsOf } from './listing.js';
import { mayBeListed, type Opening, openedBy } from './mentions.js';
import { atMost, CERTAIN, type Certainty, type Consumer, LIKELY, POSSIBLE, type Start, type Trail } from './model.js';
import { aliasConsumer } from './recipes.js';
import type { Root } from './roots.js';
import { angularToken, isExport, isInjectionToken, isUnread } from './tokens.js';
import { Views } from './views.js';

const GUARDS = ['canMatch', 'canLoad', 'canActivate', 'canActivateChild', 'canDeactivate', 'title', 'redirectTo'];
const MAX_ROUTE_DEPTH = 100;
const MAX_ROUTES = 20_000;

/** An environment injector. */
export interface Injector {
  name: string;
  listing: Listing;
  parent?: Injector;
  scope?: 'root' | 'platform';
  /** The standalone component whose imports it holds. */
  component?: Directive;
}

/** Under a component that code creates: whether only its environment injector is unknown, or the elements above too. */
export type Loose = 'injector' | 'elements';

/** Where and why something is built. */
export interface Place {
  injector: Injector;
  certainty: Certainty;
  trail: Trail;
  loose?: Loose;
}

export interface Element {
  directive: Directive;
  how: 'routed' | 'rendered';
}

/** Something that the app builds of its own accord. */
export interface Demand extends Place {
  consumer: Consumer;
  element?: Element;
  optional?: boolean;
}

interface RoutePlace extends Place {
  /** The nearest component above the route. */
  outlet: Directive | undefined;
  /** The routes above, to end a route that loads itself. */
  above: readonly unknown[];
}

/** Everything that one app can come to build: its injectors, routes and views. Nothing is injected yet. */
export class Outline {
  readonly demands: Demand[] = [];
  readonly injectors: Injector[] = [];
  readonly routeClasses = new Set<ClassNode>();
  readonly views: Views;
  readonly name: string;
  readonly config: Site | undefined;
  private readonly shown = new Map<Injector, Map<Directive | Child[], Certainty>>();
  private readonly pending: (() => void)[] = [];
  private readonly opened = new Set<Opening>();
  private routes = 0;

  constructor(
    private readonly evaluator: AngularEvaluator,
    { site, start, config, platformProviders }: Root,
  ) {
    this.views = new Views(evaluator);
    this.name = start.kind === 'class' ? start.name : site.file.path;
    const trail: Trail = { name: this.name, role: 'module', sites: [site] };
    const onPlatform = new Listing(evaluator).addAll(evaluator.flatten(platformProviders, [site]));
    const platform: Injector = { name: 'the platform injector', listing: onPlatform, scope: 'platform' };

    const listing = new Listing(evaluator);
    const components = evaluator.flatten(start, [site]).flatMap((entry) => {
      if (entry.value.kind === 'class' && directiveOf(evaluator, entry.value)) return [entry];
      listing.importAll([entry]);
      const module = entry.value.kind === 'class' && metadataOf(evaluator, entry.value, ['NgModule']);
      return module ? listedIn(evaluator, module.options, 'bootstrap', module.site) : [];
    });
    listing.addAll(listedIn(evaluator, config, 'providers', site));
    const rootModule = start.kind === 'class' ? metadataOf(evaluator, start, ['NgModule']) : undefined;
    const options = rootModule?.options ?? config;
    this.config = options.kind === 'object' ? options.site : undefined;

    const place = this.enter(
      { name: 'the root injector', listing, parent: platform, scope: 'root' },
      { injector: platform, certainty: CERTAIN, trail },
    );
    const [outlet, second] = components.flatMap((entry) => this.create(entry, place) ?? []);
    // With ngDoBootstrap, or several root components, the outlet could be under anything.
    this.addListedRoutes(listing, { ...place, loose: outlet && !second ? undefined : 'elements', outlet, above: [] });
    // Last, and not by recursion: every NgModule is known by now, and views can be deep.
    for (const task of this.pending) task();
  }

  private enter(injector: Injector, outer: Place): Place {
    const { listing } = injector;
    const place = { ...outer, injector };
    this.injectors.push(injector);
    this.views.load(listing);
    for (const start of listing.starts) this.demand(start, place);
    for (const providers of listing.providers.values()) {
      for (const provider of providers) {
        const start = startOf(provider, listing, injector.scope === 'root');
        if (start) this.demand(start, place);
      }
    }
    return place;
  }

  private demand({ consumer, sites, certainty: cap, optional }: Start, outer: Place, element?: Element): Place {
    const trail: Trail = { name: consumer.name, role: 'consumer', sites, previous: outer.trail };
    const place = { injector: outer.injector, loose: outer.loose, certainty: atMost(outer.certainty, cap), trail };
    this.demands.push({ ...place, consumer, element, optional });
    return place;
  }

  /** Creates a component outside any template. A standalone one gets an injector for the NgModules that it imports. */
  private create({ value, sites, when }: Entry, outer: Place): Directive | undefined {
    const { evaluator } = this;
    const directive = value.kind === 'class' ? directiveOf(evaluator, value) : undefined;
    if (!directive) return undefined;
    let place: Place = when === ALWAYS ? outer : { ...outer, certainty: POSSIBLE };
    const listing = evaluator.once(standaloneListing, directive.type);
    if (listing || outer.loose) {
      const trail = { ...outer.trail, sites: [...sites, ...outer.trail.sites] };
      const injector = {
        name: outer.injector.name,
        listing: listing ?? new Listing(evaluator),
        parent: outer.injector,
        component: directive,
      };
      place = { ...this.enter(injector, { ...place, trail }), trail: outer.trail };
    }
    this.pending.push(() => this.show({ directive, sites, certainty: CERTAIN }, place, 'routed'));
    return directive;
  }

  private show({ directive, sites, certainty }: Child, outer: Place, how: Element['how']): void {
    if (how === 'rendered' && !this.isNew(directive, outer.injector, atMost(certainty, outer.certainty))) return;
    const place = this.demand({ consumer: directive.consumer, sites, certainty }, outer, { directive, how });
    for (const consumer of directive.hostDirectives) {
      this.demand({ consumer, sites: [], certainty: CERTAIN }, place, { directive, how });
    }
    const children = this.views.childrenOf(directive);
    if (children.length && this.isNew(children, place.injector, place.certainty)) {
      this.pending.push(() => {
        for (const child of children) this.show(child, place, 'rendered');
      });
    }
    if (place.certainty > POSSIBLE) this.openFrom(directive.type, place);
  }

  private openFrom({ file, node }: ClassValue, place: Place): void {
    const { evaluator } = this;
    for (const opening of openedBy(file, node)) {
      if (this.opened.has(opening)) continue;
      this.opened.add(opening);
      const { component, plainlyBy } = opening;
      const value = evaluator.evaluate(component, file);
      const directive = value.kind === 'class' && directiveOf(evaluator, value);
      if (!directive) continue;
      const opener = plainlyBy === undefined ? undefined : evaluator.valueOf(file, plainlyBy);
      const token = opener?.kind === 'external' ? angularToken(opener) : undefined;
      // Material's dialog has no elements above it, unless a component provides MatDialog itself.
      const isApart = token && isExport(token, '@angular/material:MatDialog') && !mayBeListed(evaluator.program, token);
      if (!isApart) this.views.open(directive);
      const entry = { value, sites: [{ file, span: component }], when: ALWAYS, many: false, forwardRef: false };
      this.create(entry, { ...place, certainty: LIKELY, loose: isApart ? 'injector' : 'elements' });
    }
  }

  private isNew(shown: Directive | Child[], injector: Injector, certainty: Certainty): boolean {
    const seen = this.shown.get(injector) ?? new Map<Directive | Child[], Certainty>();
    if ((seen.get(shown) ?? 0) >= certainty) return false;
    this.shown.set(injector, seen.set(shown, certainty));
    return true;
  }

  private addListedRoutes({ routes }: Listing, place: RoutePlace): void {
    for (const { entry, certainty } of routes) {
      this.addRoute(entry, { ...place, certainty: atMost(place.certainty, certainty) });
    }
  }

  private addRoute(entry: Entry, outer: RoutePlace): void {
    const { evaluator } = this;
    const { value: route, sites, when } = entry;
    if (route.kind !== 'object') {
      this.noteUnread(entry, 'read these routes');
      return;
    }
    if (outer.above.length > MAX_ROUTE_DEPTH || outer.above.filter((span) => span === route.site?.span).length > 1)
      return;
    if (++this.routes > MAX_ROUTES) {
      const reason = `the app has more than ${MAX_ROUTES.toLocaleString('en-US')}`;
      if (sites[0] && this.routes === MAX_ROUTES + 1) {
        evaluator.gaps.push({ site: sites[0], what: 'read all routes', reason });
      }
      return;
    }
    const name = `route '${textOf(evaluator.property(route, 'path')) ?? '…'}'`;
    const trail: Trail = { name, role: 'module', sites, previous: outer.trail };
    let place: Place = {
      injector: outer.injector,
      loose: outer.loose,
      certainty: when === ALWAYS ? outer.certainty : POSSIBLE,
      trail,
    };
    const providers = evaluator.listIn(route, 'providers');
    if (providers.length) {
      const listing = new Listing(evaluator).addAll(providers);
      place = this.enter({ name: `the injector of ${name}`, listing, parent: place.injector }, place);
    }
    this.addGuards(route, name, place);

    let { outlet } = outer;
    for (const component of [...evaluator.listIn(route, 'component'), ...this.load(route, 'loadComponent')]) {
      const directive = this.create(component, place);
      if (directive && outer.outlet) this.views.route(directive, outer.outlet);
      if (!directive && isUnread(component.value)) place = { ...place, loose: 'elements' };
      this.noteUnread(component, 'read this component');
      outlet = directive ?? outlet;
    }
    const inner = { ...place, outlet, above: [...outer.above, route.site?.span] };
    for (const child of evaluator.listIn(route, 'children')) this.addRoute(child, inner);
    for (const child of this.load(route, 'loadChildren')) {
      if (child.value.kind === 'class') this.addLazyModule(child.value, child, inner);
      else this.addRoute(child, inner);
    }
  }

  private addLazyModule(module: ClassValue, { sites }: Entry, outer: RoutePlace): void {
    const listing = this.evaluator.once(moduleListing, module);
    const trail: Trail = { name: module.name, role: 'module', sites, previous: outer.trail };
    const injector = { name: `the injector of ${module.name}`, listing, parent: outer.injector };
    this.addListedRoutes(listing, { ...outer, ...this.enter(injector, { ...outer, trail }) });
  }

  private addGuards(route: Value, name: string, place: Place): void {
    const { evaluator } = this;
    const resolvers = evaluator.property(route, 'resolve');
    const entries = [
      ...GUARDS.flatMap((key) => evaluator.listIn(route, key)),
      ...(resolvers.kind === 'object' ? [...resolvers.slots.keys()] : []).flatMap((key) =>
        evaluator.listIn(resolvers, key),
      ),
    ];
    for (const entry of entries) {
      const { value, sites, when } = entry;
      if (value.kind === 'class') this.routeClasses.add(value.node);
      const isToken = value.kind === 'class' || isInjectionToken(value);
      const consumer =
        isToken && sites[0]
          ? aliasConsumer(evaluator, value, `the ${name}`, sites[0])
          : functionStart({ evaluator }, entry, `function of ${name}`, 4);
      if (consumer) this.demand({ consumer, sites, certainty: when === ALWAYS ? CERTAIN : POSSIBLE }, place);
    }
  }

  /** What `loadChildren` or `loadComponent` gives, with a default export unwrapped. */
  private load(route: Value, key: string): Entry[] {
    const { evaluator } = this;
    return evaluator.listIn(route, key).flatMap((loader) => {
      const [site] = loader.sites;
      if (loader.value.kind !== 'function' || !site) return [loader];
      return evaluator
        .flatten(evaluator.call(loader.value, [], site), loader.sites, loader.when)
        .flatMap((entry) =>
          entry.value.kind === 'namespace' ? evaluator.listIn(entry.value, 'default', entry.sites) : [entry],
        );
    });
  }

  private noteUnread({ value, sites: [site] }: Entry, what: string): void {
    if (site && isUnread(value)) this.evaluator.gaps.push({ site, what, reason: reasonOf(value) });
  }
}

function moduleListing(evaluator: AngularEvaluator, module: ClassValue): Listing {
  return new Listing(evaluator).importAll(evaluator.flatten(module, []));
}

export function standaloneListing(evaluator: AngularEvaluator, component: ClassValue): Listing | undefined {
  const { imports } = evaluator.once(moduleListsOf, component);
  return imports.length ? new Listing(evaluator).importAll(imports) : undefined;
}
