import { type Finding, isShownOn } from '../findings/finding.js';
import type { ConfigReport } from '../findings/results.js';

export function failsGate(findings: readonly Finding[], failOn: ConfigReport['failOn']): boolean {
  if (failOn === 'never') return false;
  return findings.some(
    (finding) => isShownOn(finding, 'ciFailure') && (finding.severity === 'error' || finding.severity === failOn),
  );
}
