import type { Finding } from '../findings/finding.js';
import type { ReviewResult, ScanResult } from '../findings/results.js';

// Every field here is a promise, so each is named rather than copied from the results wholesale.

/** What JSON may hold unescaped, but a terminal would act on. */
const UNSAFE = /[\u007f-\u009f\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export function toJson(value: object): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(UNSAFE, escaped)}\n`;
}

export function scanJson({ passed, findings, unchecked, score, stats }: ScanResult): string {
  const { files, parsed, injections } = stats;
  return toJson({
    passed,
    findings: findings.map(findingJson),
    unchecked,
    score,
    stats: { files, parsed, injections },
  });
}

export function reviewJson({ passed, introduced, fixed, suppressed, unchecked, stats }: ReviewResult): string {
  const { changed, dependents, parsed } = stats;
  return toJson({
    passed,
    introduced: introduced.map(findingJson),
    fixed: fixed.map(findingJson),
    suppressed,
    unchecked,
    stats: { changed, dependents, parsed },
  });
}

function findingJson({ rule, severity, message, help, file, line, fingerprint, anchor, fix }: Finding): object {
  return { rule, severity, message, help, file, line, fingerprint, anchor, fix };
}
