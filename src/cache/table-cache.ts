import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type DiskFactsCache, openFactsCache } from './facts-cache.js';
import { MAX_TABLE_CACHE_BYTES } from './limits.js';

/** The digest of the sources, which the build leaves in dist. */
function buildId(): string | undefined {
  try {
    return readFileSync(new URL('../.built-from', import.meta.url), 'utf8');
  } catch {
    return undefined;
  }
}

/** Tables hold what the rules of one build found, so no other build sees them. Without a build id, none are kept. */
export function openTableCache(directory: string, build: string | undefined = buildId()): DiskFactsCache | undefined {
  if (!build) return undefined;
  const cache = openFactsCache(join(directory, 'tables'), MAX_TABLE_CACHE_BYTES);
  return {
    get: (key: string) => cache.get(`${build} ${key}`),
    set: (key: string, entry: Uint8Array) => cache.set(`${build} ${key}`, entry),
    flush: () => cache.flush(),
  };
}
