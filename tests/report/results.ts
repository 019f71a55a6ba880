import type { Finding } from '../../src/findings/finding.js';
import type { ScanResult } from '../../src/findings/results.js';

/** A failed scan with these findings. */
export function resultOf(...findings: Partial<Finding>[]): ScanResult {
  const usual = {
    rule: 'wiring/x',
    severity: 'error',
    message: 'A needs B.',
    file: 'a.ts',
    line: 2,
    fingerprint: 'f',
  } as const;
  return {
    passed: false,
    findings: findings.map((finding) => ({ ...usual, ...finding })),
    unchecked: [],
    score: 61,
    notices: [],
    stats: { files: 1, parsed: 1, injections: { resolved: 2, missing: 1, unknown: 0 } },
  };
}
