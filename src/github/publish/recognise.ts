import { createHash } from 'node:crypto';
import type { Finding } from '../../findings/finding.js';
import type { FindingKey } from './markers.js';

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 10);
}

/** What is left of a finding when files move: its rule and its words, without paths. */
export function looseKey({ rule, message }: Pick<Finding, 'rule' | 'message'>): string {
  const words = message.split(/\s+/).filter((word) => !/\.[cm]?[jt]sx?\b/.test(word));
  return digest(`${rule} ${words.join(' ')}`);
}

export function keyOf(finding: Finding): FindingKey {
  return { exact: digest(finding.fingerprint), loose: looseKey(finding), file: digest(finding.file) };
}

/**
 * Pairs findings with the keys stored at an earlier push. A fingerprint changes with a rename, so a key left over
 * also matches a finding in the same words, unless its own file is a different one that the pull request still has.
 */
export function recognise<Key extends FindingKey>(
  findings: Finding[],
  earlier: Key[],
  pullFiles: string[],
): Map<Finding, Key> {
  const pairs = new Map<Finding, Key>();
  if (earlier.length === 0) return pairs;
  const unpaired = new Set(earlier);
  const present = new Set(pullFiles.map(digest));
  const keyed = findings.map((finding) => ({ finding, key: keyOf(finding) }));
  const tests = [
    (old: Key, now: FindingKey): boolean => old.exact === now.exact,
    (old: Key, now: FindingKey): boolean =>
      old.loose === now.loose && (old.file === now.file || !present.has(old.file)),
  ];
  for (const matches of tests) {
    for (const { finding, key } of keyed) {
      const old = pairs.has(finding) ? undefined : [...unpaired].find((candidate) => matches(candidate, key));
      if (!old) continue;
      pairs.set(finding, old);
      unpaired.delete(old);
    }
  }
  return pairs;
}
