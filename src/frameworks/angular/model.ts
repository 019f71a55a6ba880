import type { ClassValue } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { ClassNode } from '../../facts/syntax.js';
import type { Token } from '../tokens.js';

/**
 * How sure it is that an app builds something. `POSSIBLE`: a template that is not read could use it, or a condition
 * decides. `LIKELY`: it is asked for by name, though perhaps not on every path. `CERTAIN`: starting or navigating does.
 */
export const POSSIBLE = 1;
export const LIKELY = 2;
export const CERTAIN = 3;
export type Certainty = typeof POSSIBLE | typeof LIKELY | typeof CERTAIN;

export function atMost(a: Certainty, b: Certainty): Certainty {
  return a < b ? a : b;
}

export interface Flags {
  optional?: boolean;
  self?: boolean;
  skipSelf?: boolean;
  host?: boolean;
}

export interface Dependency extends Flags {
  token: Token;
  site: Site;
  /** Asked for on some branches only. */
  conditional?: boolean;
}

/** Code that Angular runs in an injection context: a class, a factory, an alias, a guard. */
export interface Consumer {
  name: string;
  site: Site;
  type?: ClassValue;
  dependencies(): readonly Dependency[];
}

export interface Provider {
  token: Token;
  /** Absent for a value, and for what a package makes. */
  consumer?: Consumer;
  /** Where it is listed, then each list and import that carried it here. */
  sites: readonly Site[];
  multi?: boolean;
  conditional?: boolean;
}

/** Something that Angular builds or calls without anyone injecting it. */
export interface Start {
  consumer: Consumer;
  sites: readonly Site[];
  certainty: Certainty;
  /** Set when Angular asks for it as an optional dependency. */
  optional?: boolean;
}

/** A place that could not be read. */
export interface Gap {
  site: Site;
  /** A phrase that follows "Could not". */
  what: string;
  /** A phrase that follows "because". */
  reason: string;
}

/** Why an app builds something: this step, then the one that led to it. */
export interface Trail {
  name: string;
  role: 'module' | 'consumer';
  sites: readonly Site[];
  previous?: Trail;
}

export function stepsOf(trail: Trail | undefined): Trail[] {
  const steps: Trail[] = [];
  for (let step = trail; step; step = step.previous) steps.push(step);
  return steps;
}

export interface Missing {
  consumer: Consumer;
  dependency: Dependency;
  certainty: Certainty;
  trail: Trail;
  /** The optional dependency that Angular gives up on instead of throwing, if the consumer is part of one. */
  dropped?: string;
  /** What the search began in, such as `the root injector`. */
  injector: string;
  /** Whether the consumer sits on an element, so that components can provide for it. */
  onElement: boolean;
}

export interface Cycle {
  /** Each consumer needs the next, and the last needs the first. */
  loop: { consumer: Consumer; dependency: Dependency; provider: Provider }[];
  certainty: Certainty;
  trail: Trail;
}

export interface AngularApp {
  name: string;
  /** The call that starts it. */
  site: Site;
  /** The object that lists its root providers. */
  config?: Site;
  missing: Missing[];
  cycles: Cycle[];
  /** The dependencies that did not fail somewhere in this app, with the providers that were found for them. */
  supplied: Map<Dependency, Set<Provider>>;
  /** The classes that routes name as guards or resolvers. */
  routeClasses: ReadonlySet<ClassNode>;
  /** The name of some injector of the app that lists a token. */
  providerOf(token: Token): string | undefined;
  gaps: Gap[];
}

export interface AngularModel {
  apps: AngularApp[];
  /** Those in code that apps may share. */
  gaps: Gap[];
}
