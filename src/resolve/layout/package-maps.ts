import { exports, imports, type Options, type Package } from 'resolve.exports';
import type { JsonObject } from './json.js';

/** Every way of loading is tried, source first, because all of them are built from the same source. */
const CONDITIONS: Options[] = [
  { unsafe: true, conditions: ['source', 'development'] },
  { require: true },
  {},
  { conditions: ['types'] },
  { browser: true },
];

/** What a package's `exports` offers for a subpath, relative to the package. */
export function exportTargets(manifest: JsonObject | undefined, subpath: string, custom: string[] = []): string[] {
  return targets(exports, manifest, `.${subpath}`, custom);
}

/** What a package's `imports` offers for a `#` specifier: relative paths or package names. */
export function importTargets(manifest: JsonObject | undefined, specifier: string, custom: string[]): string[] {
  return targets(imports, manifest, specifier, custom);
}

function targets(
  lookUp: typeof imports | typeof exports,
  manifest: JsonObject | undefined,
  entry: string,
  custom: string[],
): string[] {
  const attempts = custom.length > 0 ? [{ conditions: custom }, ...CONDITIONS] : CONDITIONS;
  const found = attempts.flatMap((options): string[] => {
    try {
      return lookUp<Package>({ ...manifest, name: '' }, entry, options) ?? [];
    } catch {
      // The library throws when nothing matches.
      return [];
    }
  });
  return [...new Set(found)];
}
