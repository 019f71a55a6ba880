import { labelOf } from '../tokens.js';
import type { Directive } from './directives.js';
import { type Lookup, type Position, providersOn } from './lookup.js';
import {
  type AngularApp,
  atMost,
  CERTAIN,
  type Certainty,
  type Consumer,
  type Cycle,
  type Dependency,
  LIKELY,
  POSSIBLE,
  type Provider,
  type Trail,
} from './model.js';
import type { Demand } from './outline.js';

const MAX_DEPTH = 500;
/** The first version that may turn a failure anywhere inside an optional dependency into null. */
const DROPS_OPTIONAL = 19;

interface Frame {
  consumer: Consumer;
  position: Position;
  certainty: Certainty;
  trail: Trail;
  dropped?: string;
  /** The dependency being followed, and the provider that was found for it. */
  link?: Cycle['loop'][number];
}

function isSamePlace(a: Position, b: Position): boolean {
  return a.injector === b.injector && a.element?.directive === b.element?.directive;
}

/** Builds what an app demands, dependencies first, and notes where Angular would throw. */
export class Builder {
  private readonly built = new Map<Consumer, Map<Position['injector'], Map<Directive | undefined, number>>>();
  /** Those that were built somewhere with nothing missing at any depth. */
  private readonly sound = new Set<Consumer>();
  private readonly dropsOptional: boolean;
  private stack: Frame[] = [];

  constructor(
    private readonly lookup: Lookup,
    private readonly app: AngularApp,
    version: number | undefined,
  ) {
    this.dropsOptional = (version ?? DROPS_OPTIONAL) >= DROPS_OPTIONAL;
  }

  meet({ consumer, certainty, trail, injector, element, loose, optional }: Demand): void {
    // What is only possibly built is reported only if it works nowhere.
    if (certainty === POSSIBLE && this.sound.has(consumer)) return;
    const before = this.app.missing.length;
    const dropped = optional && this.dropsOptional ? consumer.name : undefined;
    this.build({ consumer, certainty, trail, dropped, position: { injector, element, loose } });
    if (this.app.missing.length === before) this.sound.add(consumer);
  }

  private build(frame: Frame): void {
    const { consumer, position, certainty } = frame;
    const start = this.stack.findIndex((outer) => outer.consumer === consumer && isSamePlace(outer.position, position));
    if (start >= 0) {
      const loop = this.stack.slice(start).flatMap(({ link }) => link ?? []);
      this.app.cycles.push({ loop, certainty, trail: this.stack[start]?.trail ?? frame.trail });
      return;
    }
    if (this.stack.length >= MAX_DEPTH) {
      this.app.gaps.push({
        site: consumer.site,
        what: 'follow these dependencies',
        reason: `they are more than ${MAX_DEPTH} deep`,
      });
      return;
    }
    if (!this.isNew(frame)) return;
    this.stack.push(frame);
    for (const dependency of consumer.dependencies()) this.inject(frame, dependency);
    this.stack.pop();
  }

  private isNew({ consumer, position: { injector, element }, certainty, dropped }: Frame): boolean {
    // What would be dropped must be built again where it would throw.
    const rank = dropped && certainty > POSSIBLE ? LIKELY - 0.5 : certainty;
    const byInjector = this.built.get(consumer) ?? new Map();
    const byElement: Map<Directive | undefined, number> = byInjector.get(injector) ?? new Map();
    if ((byElement.get(element?.directive) ?? 0) >= rank) return false;
    this.built.set(consumer, byInjector.set(injector, byElement.set(element?.directive, rank)));
    return true;
  }

  private inject(frame: Frame, dependency: Dependency): void {
    const { app } = this;
    const { consumer, position, trail, dropped } = frame;
    const { token, site } = dependency;
    const certainty = dependency.conditional ? POSSIBLE : frame.certainty;
    const outcome = this.lookup.find(dependency, position);
    if (outcome.status === 'missing') {
      const onElement = position.element !== undefined;
      app.missing.push({
        consumer,
        dependency,
        certainty,
        trail,
        dropped,
        injector: position.injector.name,
        onElement,
      });
      return;
    }
    const supplied = app.supplied.get(dependency) ?? new Set();
    app.supplied.set(dependency, supplied);
    const follow = (provider: Provider, at: Position, cap: Certainty): void => {
      supplied.add(provider);
      if (!provider.consumer) return;
      frame.link = { consumer, dependency, provider };
      this.build({
        consumer: provider.consumer,
        position: at,
        dropped: dropped ?? (dependency.optional && !position.element && this.dropsOptional ? token.name : undefined),
        certainty: atMost(certainty, cap),
        trail: { name: provider.consumer.name, role: 'consumer', sites: [site, ...provider.sites], previous: trail },
      });
    };

    if (outcome.status === 'resolved') {
      // An entry that cannot be read may replace the provider that was found.
      const isSettled =
        !outcome.position.injector.listing.unread && !outcome.providers.some(({ conditional }) => conditional);
      for (const provider of outcome.providers) follow(provider, outcome.position, isSettled ? CERTAIN : POSSIBLE);
    } else if (outcome.status === 'inherited') {
      // The owner may not be above this consumer, so its provider cannot close a loop with it.
      const { stack } = this;
      this.stack = [];
      for (const directive of outcome.owners) {
        const at: Position = {
          injector: position.injector,
          element: { directive, how: 'rendered' },
          loose: 'elements',
        };
        for (const provider of providersOn(directive, token)) {
          if (provider.sites.length) follow(provider, at, outcome.owners.length > 1 ? POSSIBLE : LIKELY);
        }
      }
      this.stack = stack;
    } else if (outcome.reason && certainty > POSSIBLE) {
      app.gaps.push({ site, what: `tell whether ${consumer.name} gets ${labelOf(token)}`, reason: outcome.reason });
    }
  }
}
