import type { Finding, Severity } from '../../src/findings/finding.js';
import { BOOTS } from './cases.js';
import type { Outcome } from './real-nest/index.js';

export function wiring(findings: Finding[], severity: Severity): Finding[] {
  return findings.filter((finding) => finding.rule.startsWith('wiring/') && finding.severity === severity);
}

/** How the findings of a scan contradict what real Nest did, if they do. */
export function disagreement(findings: Finding[], { verdict, firstUse }: Outcome): string | undefined {
  const [error] = wiring(findings, 'error');
  if (verdict !== BOOTS) return error ? undefined : `missed: ${verdict}`;
  if (error) return `false error: ${error.file}:${error.line} ${error.message}`;
  if (firstUse && wiring(findings, 'warning').length === 0) return `missed on first use: ${firstUse}`;
  return undefined;
}
