import { type Finding, isShownOn, type Severity } from '../findings/finding.js';
import { toJson } from './json.js';

const SEVERITIES: Record<Severity, string> = { error: 'critical', warning: 'minor', info: 'info' };

/** GitLab's Code Quality report. */
export function codeQuality(findings: readonly Finding[]): string {
  return toJson(
    findings
      .filter((finding) => isShownOn(finding, 'prComment'))
      .map(({ rule, severity, message, file, line, fingerprint }) => ({
        description: message,
        check_name: rule,
        fingerprint,
        severity: SEVERITIES[severity],
        location: { path: file, lines: { begin: line } },
      })),
  );
}
