import { FactsStore } from '../../src/facts/facts-store.js';
import type { Finding, Severity } from '../../src/findings/finding.js';
import { review } from '../../src/review/review.js';
import { scan } from '../../src/review/scan.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { BOOTS, type Files } from './cases.js';
import type { Outcome } from './real-nest/index.js';

export async function scanFiles(files: Files) {
  return scan(memorySnapshot(files), new FactsStore());
}

export async function reviewFiles(base: Files, head: Files) {
  return review(memorySnapshot(base), memorySnapshot(head), new FactsStore());
}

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
