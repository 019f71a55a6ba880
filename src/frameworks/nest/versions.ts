import type { Version } from '../../resolve/layout.js';
import type { Token } from '../tokens.js';

/** Where Nest's releases differ. Each doubt is settled so that it gives no error. */
export interface Behaviour {
  /** Until Nest 8, a class stands for its name: a string, or another class of that name, is the same token. */
  keysByName: boolean;
  refusesProvidersAsImports: boolean;
  /** Builds request-scoped and transient providers on first use. It came with a minor release of Nest 11. */
  mayDeferScopedProviders: boolean;
  /** Builds the enhancers of a `useClass` provider, and refuses a global enhancer that is request-scoped by accident. */
  checksCustomProviders: boolean;
}

/** Without a version, the current Nest is assumed. */
export function behaviourOf(lowest: Version | undefined): Behaviour {
  const isAtLeast = (major: number, minor = 0, patch = 0): boolean =>
    !lowest || (lowest.major - major || lowest.minor - minor || lowest.patch - patch) >= 0;
  return {
    keysByName: !isAtLeast(8),
    refusesProvidersAsImports: isAtLeast(9),
    mayDeferScopedProviders: isAtLeast(11),
    checksCustomProviders: lowest?.major === 11 ? isAtLeast(11, 2, 14) : isAtLeast(12, 7),
  };
}

/** Whether a release that keys by name takes two tokens for one. */
export function areNamesakes({ keysByName }: Behaviour, a: Token, b: Token): boolean {
  const isNamed = ({ kind }: Token): boolean => kind === 'class' || kind === 'text' || kind === 'external';
  return keysByName && a.name === b.name && isNamed(a) && isNamed(b);
}
