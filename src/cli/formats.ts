import type { Finding, Unchecked } from '../findings/finding.js';
import { annotations } from '../report/annotations.js';
import { codeQuality } from '../report/gitlab.js';
import { sarif } from '../report/sarif.js';
import { rules } from '../rules/index.js';
import { manifest } from './manifest.js';

/** The formats that print a scan and a review alike. */
export function ciFormats(
  findings: Finding[],
  { unchecked, passed }: { unchecked: Unchecked[]; passed: boolean },
): Record<'sarif' | 'github' | 'gitlab', () => string> {
  return {
    sarif: () => sarif(findings, unchecked, { version: manifest.version, rules }),
    github: () => annotations(findings, unchecked, passed),
    gitlab: () => codeQuality(findings),
  };
}
