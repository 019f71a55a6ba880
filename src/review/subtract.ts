import { matchKeyOf } from './identity.js';
import type { Found } from './run-rules.js';

export interface Difference {
  introduced: Found[];
  fixed: Found[];
}

/**
 * Pairs each finding of the head with its twin on the base, and returns those left over. Where a file has more of one
 * finding than before, the ones that `isNew` accepts are the last to get a twin.
 */
export function subtract(
  base: readonly Found[],
  head: readonly Found[],
  headPathOf: (basePath: string) => string,
  isNew: (found: Found) => boolean = () => false,
): Difference {
  const unpairedBase = new Set(base);
  const unpairedHead = new Set([...head.filter((found) => !isNew(found)), ...head]);
  const pair = (keyOf: (found: Found, renamed: (path: string) => string) => string): void => {
    const twins = new Map<string, Found[]>();
    for (const found of unpairedBase) {
      const key = keyOf(found, headPathOf);
      twins.set(key, [...(twins.get(key) ?? []), found]);
    }
    for (const found of unpairedHead) {
      const twin = twins.get(keyOf(found, (path) => path))?.shift();
      if (!twin) continue;
      unpairedBase.delete(twin);
      if ((found.report.apps?.length ?? 0) <= (twin.report.apps?.length ?? 0)) unpairedHead.delete(found);
    }
  };
  pair(({ kind, parts }, renamed) => matchKeyOf(kind, parts, renamed));
  // A declaration that moved to another file keeps its fingerprint.
  pair(({ finding }) => finding.fingerprint);
  return { introduced: head.filter((found) => unpairedHead.has(found)), fixed: [...unpairedBase] };
}
