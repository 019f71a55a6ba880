import { ALWAYS } from '../../evaluate/condition.js';
import { derived, external, idOf, type Single, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { Entry } from '../entries.js';
import type { Listing } from './listing.js';
import { CERTAIN, type Certainty, LIKELY, POSSIBLE, type Provider, type Start } from './model.js';
import { aliasConsumer, functionConsumer } from './recipes.js';
import { angularToken } from './tokens.js';

/** What one of Angular's own modules or `provide` functions adds to an injector. */
type Effect = (listing: Listing, args: Value[], entry: Entry) => void;

/** Packages whose modules and functions provide no pipe, and `HttpClient` only where `EFFECTS` says so. */
const SELF_CONTAINED =
  /^@angular\/(core|common|forms|router|animations|platform-browser(-dynamic)?|cdk|material|service-worker)$/;

/** Tokens that Angular itself asks the root injector for. */
const ASKED_AT_START =
  /^@angular\/(core:(APP_INITIALIZER|APP_BOOTSTRAP_LISTENER|ErrorHandler|LOCALE_ID)|router:(TitleStrategy|RouteReuseStrategy|UrlSerializer))$/;
const ASKED_OPTIONALLY = /^@angular\/core:(APP_INITIALIZER|ErrorHandler)$/;

function entriesIn(listing: Listing, { value, sites, when }: Entry, from = 0, to?: number): Entry[] {
  const items = value.kind === 'external-call' ? value.items.slice(from, to) : [];
  return items.flatMap((given) =>
    listing.evaluator.flatten(given.value, [...given.sites, ...sites], when === ALWAYS ? given.when : when),
  );
}

function addRoutes(listing: Listing, routes: Entry[], certainty: Certainty): void {
  for (const entry of routes) listing.routes.push({ entry, certainty });
}

function provideHttp(listing: Listing, { sites }: Entry): void {
  listing.provide({ token: angularToken(external('@angular/common', 'HttpClient')), sites });
}

function preload(listing: Listing, strategy: Value, entry: Entry): void {
  const [site] = entry.sites;
  if (site) listing.start(aliasConsumer(listing.evaluator, strategy, 'the preloader of the router', site), entry, true);
}

function run(role: string, given: number): Effect {
  return (listing, _args, entry) => {
    for (const listed of entriesIn(listing, entry)) {
      const start = functionStart(listing, listed, role, given);
      if (start) listing.start(start, listed);
    }
  };
}

/** A guard, interceptor or initialiser. It is named after its variable where it has one. */
export function functionStart(
  { evaluator }: Pick<Listing, 'evaluator'>,
  { value, sites: [listed] }: Entry,
  role: string,
  given: number,
): Start['consumer'] | undefined {
  if (value.kind !== 'function' || !listed) return undefined;
  const { node, scope } = value;
  const variable = scope.file.facts.statements.find((entry) => entry.kind === 'variable' && entry.initializer === node);
  const name =
    variable?.kind === 'variable' && variable.target.kind === 'identifier' ? variable.target.name : node.name;
  return functionConsumer(evaluator, value, name ?? `the ${role}`, { file: scope.file, span: node }, given);
}

const addProviders: Effect = (listing, _args, entry) => listing.addAll(entriesIn(listing, entry));

const addHttpModule: Effect = (listing, _args, entry) => {
  provideHttp(listing, entry);
  listing.usesClassInterceptors = true;
};

const EFFECTS = new Map<string, Effect>(
  Object.entries({
    '@angular/core:importProvidersFrom': (listing, _args, entry) => listing.importAll(entriesIn(listing, entry)),
    '@angular/core:makeEnvironmentProviders': addProviders,
    '@angular/core:provideAppInitializer': run('app initializer', 0),
    '@angular/core:provideEnvironmentInitializer': run('environment initializer', 0),
    '@angular/common:provideHttpClient': (listing, args, entry) => {
      provideHttp(listing, entry);
      addProviders(listing, args, entry);
    },
    '@angular/common:withInterceptors': run('interceptor', 2),
    '@angular/common:withInterceptorsFromDi': (listing) => {
      listing.usesClassInterceptors = true;
    },
    '@angular/common:HttpClientModule': addHttpModule,
    '@angular/common:HttpClientTestingModule': addHttpModule,
    '@angular/router:provideRouter': (listing, _args, entry) => {
      addRoutes(listing, entriesIn(listing, entry, 0, 1), CERTAIN);
      listing.addAll(entriesIn(listing, entry, 1));
    },
    '@angular/router:withPreloading': (listing, [strategy = UNDEFINED], entry) => preload(listing, strategy, entry),
    '@angular/router:RouterModule.forRoot': (listing, [, options = UNDEFINED], entry) => {
      addRoutes(listing, entriesIn(listing, entry, 0, 1), CERTAIN);
      const key = 'preloadingStrategy';
      for (const strategy of listing.evaluator.listIn(options, key, entry.sites))
        preload(listing, strategy.value, strategy);
    },
    // A module that is imported for its components brings its routes too, where earlier ones may hide them.
    '@angular/router:RouterModule.forChild': (listing, _args, entry) =>
      addRoutes(listing, entriesIn(listing, entry), listing.depth <= 2 ? CERTAIN : LIKELY),
  } satisfies Record<string, Effect>),
);

/** Applies what is known of an entry of a provider or import list, and says whether anything was. */
export function addKnownEntry(listing: Listing, entry: Entry): boolean {
  const { value } = entry;
  if (value.kind === 'object') addProvidedRoutes(listing, entry);
  const id = value.kind === 'external' ? idOf(value) : value.kind === 'external-call' ? idOf(value.callee) : '';
  const effect = EFFECTS.get(id);
  effect?.(listing, value.kind === 'external-call' ? value.args : [], entry);
  return effect !== undefined;
}

function addProvidedRoutes(listing: Listing, { value, sites, when }: Entry): void {
  const { evaluator } = listing;
  const token = value.kind === 'object' ? value.slots.get('provide')?.value : undefined;
  if (token?.kind !== 'external' || idOf(token) !== '@angular/router:ROUTES' || !sites[0]) return;
  const factory = evaluator.property(value, 'useFactory');
  const args = evaluator.listIn(value, 'deps').map(() => derived([]));
  const routes =
    factory.kind === 'function' ? evaluator.call(factory, args, sites[0]) : evaluator.property(value, 'useValue');
  addRoutes(listing, evaluator.flatten(routes, sites, when), listing.depth <= 1 ? CERTAIN : LIKELY);
}

/** Why an entry that cannot be seen into might provide a pipe, `HttpClient` or a string token. */
export function mayProvideAnything(value: Single): string | undefined {
  const origin = value.kind === 'external' ? value : value.kind === 'external-call' ? value.callee : undefined;
  if (!origin) return 'some providers are only known at run time';
  return SELF_CONTAINED.test(origin.package) ? undefined : `${origin.name} from ${origin.package} might provide it`;
}

/** A package's own token, which the repository provides, is there for that package to ask for. */
export function startOf(provider: Provider, listing: Listing, isRoot: boolean): Start | undefined {
  const { token, consumer, sites, conditional } = provider;
  if (token.value.kind !== 'external' || !consumer) return undefined;
  const id = idOf(token.value);
  const isInterceptor = id === '@angular/common:HTTP_INTERCEPTORS';
  if (isInterceptor && !listing.usesClassInterceptors) return undefined;
  const isAsked =
    isInterceptor || id === '@angular/core:ENVIRONMENT_INITIALIZER' || (isRoot && ASKED_AT_START.test(id));
  const optional = isInterceptor || ASKED_OPTIONALLY.test(id);
  return { consumer, sites, certainty: isAsked && !conditional ? CERTAIN : POSSIBLE, optional };
}
