import type { Token } from '../tokens.js';
import type { Directive } from './directives.js';
import type { AngularEvaluator } from './evaluation.js';
import type { Listing } from './listing.js';
import { mayBeHandMade, mayBeListed } from './mentions.js';
import type { Dependency, Provider } from './model.js';
import { type Element, type Injector, type Loose, type Outline, standaloneListing } from './outline.js';
import { ownProviderOf } from './recipes.js';
import { declarationOf, HTTP_CLIENT, isCommonPipe, isExport } from './tokens.js';

/** From this version on, the root injector has `HttpClient` without being given it. */
const HTTP_CLIENT_IN_ROOT = 21;

/** Where a search begins. */
export interface Position {
  injector: Injector;
  element?: Element;
  /** Set for a service of `providers`, which cannot see the component's `viewProviders`. */
  outsideView?: boolean;
  loose?: Loose;
}

export type Outcome =
  /** Each provider is built at `position`. */
  | { status: 'resolved'; providers: readonly Provider[]; position: Position }
  /** Directives that may be above the consumer provide it. */
  | { status: 'inherited'; owners: readonly Directive[] }
  /** Without a reason, nothing failed to be read: it is a package's token, or one that may well be provided. */
  | { status: 'unknown'; reason?: string }
  | { status: 'missing' };

export function providersOn({ providers, viewProviders }: Directive, { key }: Token): Provider[] {
  return viewProviders.providers.get(key) ?? providers.providers.get(key) ?? [];
}

/** Searches one app's injectors as Angular does: the elements first, then the environment. */
export class Lookup {
  private readonly onElements = new Map<string, Directive[]>();
  private readonly lacksHttpClient: boolean;

  constructor(
    private readonly evaluator: AngularEvaluator,
    private readonly outline: Outline,
    version: number | undefined,
  ) {
    this.lacksHttpClient = version !== undefined && version < HTTP_CLIENT_IN_ROOT;
    for (const directive of outline.views.all) {
      for (const key of new Set([
        ...directive.providers.providers.keys(),
        ...directive.viewProviders.providers.keys(),
      ])) {
        const owners = this.onElements.get(key);
        if (owners) owners.push(directive);
        else this.onElements.set(key, [directive]);
      }
    }
  }

  find(dependency: Dependency, position: Position): Outcome {
    const { element } = position;
    const staysOnElements = element && (dependency.self || dependency.host);
    const found =
      (element && this.onElement(dependency, element, position)) ??
      (staysOnElements ? undefined : this.inEnvironment(dependency, position));
    return found ?? this.doubt(dependency, position) ?? { status: 'missing' };
  }

  private onElement(dependency: Dependency, element: Element, position: Position): Outcome | undefined {
    const { token, skipSelf } = dependency;
    const candidates = this.onElements.get(token.key);
    if (!candidates) return undefined;
    if (!skipSelf) {
      const inView = position.outsideView ? undefined : element.directive.viewProviders.providers.get(token.key);
      const providers = inView ?? element.directive.providers.providers.get(token.key);
      const isDirective = providers?.[0]?.sites.length === 0;
      if (providers)
        return { status: 'resolved', providers, position: { ...position, outsideView: !inView && !isDirective } };
    }
    const around = this.around(dependency, element, position);
    const owners = around === 'any' ? candidates : candidates.filter((candidate) => around.has(candidate));
    return owners.length ? { status: 'inherited', owners } : undefined;
  }

  private around(
    { self, host, token }: Dependency,
    { directive, how }: Element,
    { loose }: Position,
  ): ReadonlySet<Directive> | 'any' {
    const { views } = this.outline;
    if (!self && !host) return loose === 'elements' ? 'any' : views.above(directive, how);
    if (how === 'routed') return self ? new Set() : 'any';
    // Of the component whose template it is in, `host` sees the instance and the `viewProviders`.
    const isSeen = (owner: Directive): boolean =>
      owner.type === token.value || owner.viewProviders.providers.has(token.key);
    const hosts = self ? [] : [directive, ...views.hostsOf(directive).filter(isSeen)];
    return new Set([...views.beside(directive), ...hosts]);
  }

  private searched({ self, skipSelf }: Dependency, { injector, element }: Position): Injector[] {
    const chain: Injector[] = [];
    for (let next = skipSelf && !element ? injector.parent : injector; next; next = next.parent) chain.push(next);
    return self ? chain.slice(0, 1) : chain;
  }

  private inEnvironment(dependency: Dependency, position: Position): Outcome | undefined {
    const { token } = dependency;
    const own = declarationOf(token) && ownProviderOf(this.evaluator, token);
    for (const injector of this.searched(dependency, position)) {
      const { listing, scope } = injector;
      const providers = listing.providers.get(token.key);
      if (providers) return { status: 'resolved', providers, position: { injector } };
      if (listing.handed.has(token.key)) return { status: 'unknown' };
      if (own === 'unknown') continue;
      const accepts =
        own &&
        (typeof own.scope === 'string' ? own.scope === 'any' || own.scope === scope : listing.imported.has(own.scope));
      if (accepts) return { status: 'resolved', providers: [own.provider], position: { injector } };
    }
    return own === 'unknown' ? { status: 'unknown', reason: 'its declaration may provide it' } : undefined;
  }

  /** Why a token that was not found may be there all the same. */
  private doubt(dependency: Dependency, position: Position): Outcome | undefined {
    const { token } = dependency;
    const { program } = this.evaluator;
    const { element, loose } = position;
    const isOwn = declarationOf(token) !== undefined;
    const isKnown =
      token.kind === 'text' || isCommonPipe(token) || (this.lacksHttpClient && isExport(token, HTTP_CLIENT));
    if (!isOwn && !isKnown) {
      const { value } = token;
      return {
        status: 'unknown',
        reason: value.kind === 'unknown' && value.cause !== 'external' ? value.reason : undefined,
      };
    }
    if (dependency.optional) return { status: 'unknown' };

    const listings = this.searched(dependency, position).map(({ listing }) => listing);
    const around = element && this.around(dependency, element, position);
    const { views } = this.outline;
    const nearby = element ? [element.directive, ...(around === 'any' ? views.all : (around ?? []))] : [];
    listings.push(...nearby.flatMap(({ providers, viewProviders }) => [providers, viewProviders]));
    const imported = element
      ? this.importedAbove(position.injector.component ? [position.injector.component] : nearby)
      : [];
    listings.push(...imported);
    if (loose) listings.push(...this.outline.injectors.map(({ listing }) => listing));
    if (listings.some(({ handed }) => handed.has(token.key))) return { status: 'unknown' };
    if ((loose === 'elements' || around === 'any') && mayBeListed(program, token)) return { status: 'unknown' };
    if (element?.how === 'rendered' && mayBeHandMade(program, token)) return { status: 'unknown' };
    if ((loose ? listings : imported).some(({ providers }) => providers.has(token.key))) return { status: 'unknown' };
    for (const { unread, foreign } of listings) {
      const reason = unread ?? (isOwn ? undefined : foreign);
      if (reason) return { status: 'unknown', reason };
    }
    return undefined;
  }

  /** In older versions, an outlet passes on the providers that the standalone components around it import. */
  private importedAbove(routed: readonly Directive[]): Listing[] {
    const { views } = this.outline;
    const sets = new Set(routed.map((component) => views.above(component, 'routed')));
    const above = sets.has('any') ? views.all : new Set([...sets].flatMap((set) => (set === 'any' ? [] : [...set])));
    return [...above].flatMap(({ type }) => this.evaluator.once(standaloneListing, type) ?? []);
  }
}
