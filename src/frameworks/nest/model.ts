import type { Condition } from '../../evaluate/condition.js';
import type { EmittedType } from '../../evaluate/emitted-type.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassValue, EarlyRead, ObjectValue, Recorder, Single, Value } from '../../evaluate/value.js';
import type { Site, SourceFile } from '../../facts/source-file.js';
import type { Token } from '../tokens.js';
import type { Behaviour } from './versions.js';

export interface NestModel {
  apps: NestApp[];
}

/** One call that starts an app, seen from one entry point. */
export interface Root {
  entry: SourceFile;
  evaluator: Evaluator;
  module: Value;
  /** The second argument: an HTTP adapter, or options. */
  adapter: Value;
  site: Site;
  when: Condition;
  kind: 'http' | 'microservice' | 'context';
  /** What the bootstrap code calls on the app, such as `setGlobalPrefix`. */
  calls: Recorder['calls'];
}

export interface NestApp {
  /** The root module's name. */
  name: string;
  /** Absent for the stand-in that hosts the modules of a repository with no app. */
  root: Root | undefined;
  evaluator: Evaluator;
  /** What the oldest Nest that package.json allows does. */
  behaviour: Behaviour;
  /** In the order in which they were found, the root module first. */
  modules: NestModule[];
  injections: Injection[];
  rejections: Rejection[];
  /** Entries of module metadata that could not be read. */
  gaps: Gap[];
}

/** One instance of a module: each dynamic import of a class makes another. */
export interface NestModule {
  name: string;
  type: Token;
  /** The dynamic module that made this instance. */
  dynamic?: ObjectValue;
  /** Its `@Module` decorator, or for a package's module the place where it is imported. */
  site: Site;
  /** When the app loads it. */
  when: Condition;
  global: Condition;
  globalSites: Site[];
  /** The import through which it was first reached. */
  loadedBy?: ModuleImport;
  imports: ModuleImport[];
  /** By token key. Entries for one token hold under conditions that exclude each other. */
  providers: Map<string, Provider[]>;
  /** Everything that the injector builds here: providers, controllers, enhancers, middleware and the module itself. */
  consumers: Provider[];
  /** By token key. */
  exports: Map<string, Listing[]>;
  /** What may provide more tokens here than `providers` has. */
  unreadProviders: Gap[];
  /** What may export more than `exports` has. */
  unreadExports: Gap[];
  /** Set when nothing is known of the module but where it comes from. */
  opaque?: Gap;
}

export interface Listing {
  token: Token;
  when: Condition;
  /** Where it is listed, then each spread that carried it into the metadata. */
  sites: readonly Site[];
}

export interface ModuleImport extends Listing {
  from: NestModule;
  to: NestModule;
  forwardRef: boolean;
}

export type Role = 'provider' | 'controller' | 'enhancer' | 'global-enhancer' | 'middleware' | 'module';
export type InjectionScope = 'default' | 'request' | 'transient' | 'unknown';

export interface Provider extends Listing {
  name: string;
  role: Role;
  recipe: 'class' | 'factory' | 'alias' | 'value';
  host: NestModule;
  /** The repository's class that is built, if it is one. */
  class?: ClassValue;
  /** The object of a custom provider. */
  definition?: ObjectValue;
  /** For an enhancer, the class that uses it. */
  usedBy?: Provider;
  scope: InjectionScope;
  dependencies: Dependency[];
}

export interface Dependency {
  token: Token;
  when: Condition;
  /** A constructor or `inject` position, or a property's name. */
  place: number | string;
  /** The name of the parameter or property. */
  member?: string;
  /** The class that declares it, which can be an ancestor of the one that is built. */
  owner?: ClassValue;
  site: Site | undefined;
  optional: boolean;
  forwardRef: boolean;
  /** Set when the token comes from the declared type rather than from `@Inject`. */
  emitted?: EmittedType;
  /** Why the injector may use another token than this one. */
  doubt?: string;
}

export interface Supply {
  provider: Provider;
  /** The imports from the consumer's module, or from a global module, to the provider's. */
  route: ModuleImport[];
  global?: NestModule;
}

export type Outcome =
  /** `supply` is absent for the framework's built-ins, and for an optional dependency that nothing provides. */
  | { status: 'resolved'; supply?: Supply }
  | { status: 'missing'; when: Condition; supply?: Supply }
  | { status: 'unknown'; reason: string; supply?: undefined };

export type Injection = Outcome & { consumer: Provider; dependency: Dependency };

export type MetadataKey = 'imports' | 'providers' | 'controllers' | 'exports';

/** Why a loop of providers may not stop the boot: a dependency in it is optional, or it is built on first use. */
export type CycleDoubt = 'optional' | 'scoped';

/** Something other than a missing dependency that stops a boot. */
export type Rejection = { when: Condition } & (
  | { kind: 'empty-entry'; module: NestModule; list: MetadataKey; entry: Listing }
  | { kind: 'undefined-enhancer'; user: Provider; entry: Listing }
  | { kind: 'not-a-module'; module: NestModule; entry: Listing; decorator: string }
  | { kind: 'invalid-export'; module: NestModule; entry: Listing }
  | { kind: 'provider-cycle'; loop: Injection[]; doubt: CycleDoubt | undefined }
  | { kind: 'not-found'; entry: Listing }
  | { kind: 'crash'; read: EarlyRead }
);

export interface Gap {
  value: Single;
  site: Site;
  /** Such as "an entry in the providers of AppModule". */
  what: string;
  many: boolean;
}
