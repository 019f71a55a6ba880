import { closest, distance } from 'fastest-levenshtein';

/** A sentence with a leading space that names the likeliest intended word, or nothing. */
export function didYouMean(written: string, known: readonly string[]): string {
  const lastPart = (word: string): string => word.slice(word.lastIndexOf('/') + 1).toLowerCase();
  const typed = lastPart(written);
  const nearest = closest(typed, known.map(lastPart)) ?? '';
  const isNear =
    distance(typed, nearest) <= Math.max(2, typed.length / 3) || (typed.length > 2 && nearest.startsWith(typed));
  const matches = isNear ? known.filter((word) => lastPart(word) === nearest) : [];
  return matches.length > 0 ? ` Did you mean "${closest(written, matches)}"?` : '';
}
