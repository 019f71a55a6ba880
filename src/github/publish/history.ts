import type { Finding } from '../../findings/finding.js';
import type { ReviewResult } from '../../findings/results.js';
import { clip } from '../../report/markdown/escape.js';
import { bySeverity } from '../../report/markdown/groups.js';
import type { Progress } from '../../report/markdown/summary.js';
import { isActionable } from '../../report/markdown/verdict.js';
import type { State } from './markers.js';
import { keyOf, looseKey, recognise } from './recognise.js';

// These keep the marker under half of a comment.
const MAX_REMEMBERED = 150;
const MAX_MESSAGES = 10;
const MESSAGE_LENGTH = 200;

export interface History {
  /** Absent until a second commit is reviewed. */
  progress?: Progress;
  /** The findings that an earlier summary already showed. */
  reported: Set<Finding>;
  state: State<'summary'>;
}

/** Compares a review with the one before. Reviewing the same commit again tells the same story. */
export function compareWithEarlier(
  result: ReviewResult,
  head: string,
  earlier: State<'summary'> | undefined,
  pullFiles: string[],
): History {
  const findings = bySeverity(result.introduced.filter(isActionable));
  const pairs = recognise(findings, earlier?.open ?? [], pullFiles);
  const sameHead = earlier?.head === head;
  const stillOpen = new Set([...pairs].filter(([, old]) => !sameHead || old.carried).map(([finding]) => finding));
  const paired = new Set(pairs.values());
  const suppressed = new Set(result.suppressed.map(looseKey));
  const gone = (earlier?.open ?? []).filter((old) => !paired.has(old) && !suppressed.has(old.loose));
  const fixed = [...(sameHead ? earlier.fixed : []), ...gone.map(({ message }) => message)]
    .slice(0, MAX_REMEMBERED)
    .toSorted((a, b) => Number(a === '') - Number(b === ''))
    .map((message, index) => (index < MAX_MESSAGES ? message : ''));
  const first = !earlier || (sameHead && earlier.first && fixed.length === 0);
  const open = findings.slice(0, MAX_REMEMBERED).map((finding, index) => ({
    ...keyOf(finding),
    message: index < MAX_MESSAGES ? clip(finding.message, MESSAGE_LENGTH) : '',
    carried: stillOpen.has(finding),
  }));
  // What there was no room to remember is taken as reported: silence is better than repeating it at each push.
  const overflow = earlier?.open.length === MAX_REMEMBERED ? findings.slice(MAX_REMEMBERED) : [];
  return {
    ...(!first && { progress: { stillOpen, fixed } }),
    reported: new Set([...pairs.keys(), ...overflow]),
    state: { head, first, open, fixed },
  };
}
