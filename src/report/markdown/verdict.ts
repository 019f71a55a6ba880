import type { Finding, Severity } from '../../findings/finding.js';
import type { ReviewResult } from '../../findings/results.js';
import { count } from './blocks.js';

const NOUNS: [Severity, string][] = [
  ['error', 'error'],
  ['warning', 'warning'],
  ['info', 'note'],
];

function tally(findings: Finding[]): string {
  return NOUNS.flatMap(([severity, noun]) => {
    const amount = findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? [count(amount, noun)] : [];
  }).join(', ');
}

/** Errors and warnings. Notes are opinions, which never earn a comment. */
export function isActionable(finding: Finding): boolean {
  return finding.severity !== 'info';
}

/** The config can raise any finding to an error, so the finding must say so itself. */
function stopsBoot({ severity, message }: Finding): boolean {
  return severity === 'error' && message.endsWith(' will not boot.');
}

function outcome({ passed, introduced, config, impact, unchecked }: ReviewResult): string {
  if (introduced.some(isActionable)) {
    const lead = introduced.some(stopsBoot) ? 'The app will not boot:' : 'This change introduces';
    return `${lead} ${tally(introduced)}${passed ? ' (not blocking)' : ''}`;
  }
  if (!passed) return config.problems.length > 0 ? 'The wirecheck config is invalid' : 'The check failed';
  if (impact.analysedFiles.length + introduced.length + unchecked.length === 0) return 'Nothing to analyse';
  const gaps = unchecked.length > 0 && `${count(unchecked.length, 'place')} unchecked`;
  return ['No new problems', tally(introduced), gaps].filter(Boolean).join(', ');
}

/** One line of plain text. It names hidden errors, so that a pull request cannot loosen its gate unseen. */
export function verdict(result: ReviewResult): string {
  const hidden = result.suppressed.filter(({ severity }) => severity === 'error');
  if (hidden.length === 0) return outcome(result);
  const rules = [...new Set(hidden.map(({ rule }) => rule))].slice(0, 3).join(', ');
  return `${outcome(result)}; ${count(hidden.length, 'error')} suppressed (${rules})`;
}
