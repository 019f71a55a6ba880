import { type Finding, isShownOn, type Severity, type Unchecked } from '../findings/finding.js';
import { bySeverity } from './markdown/groups.js';
import { count, neutralise } from './terminal.js';
import { tally } from './text.js';

const COMMANDS: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'notice' };

/** GitHub Actions' workflow commands, one line for each finding, then the verdict. */
export function annotations(findings: Finding[], unchecked: readonly Unchecked[], passed: boolean): string {
  const shown = bySeverity(findings.filter((finding) => isShownOn(finding, 'prComment')));
  const gaps = unchecked.length > 0 ? `, ${count(unchecked.length, 'place')} unchecked` : '';
  return `${[...shown.map(annotation), `${passed ? 'Passed.' : 'Failed.'} ${tally(findings)}${gaps}.`].join('\n')}\n`;
}

/** In a review it goes on the changed line, since the diff may not show the broken one. */
function annotation(finding: Finding): string {
  const { rule, severity, message, help, anchor } = finding;
  const { file, line } = anchor?.side === 'RIGHT' ? anchor : finding;
  const origin = file !== finding.file || line !== finding.line ? `It fails at ${finding.file}:${finding.line}.` : '';
  const text = [message, origin, help].filter(Boolean).join('\n');
  return `::${COMMANDS[severity]} file=${property(file)},line=${line},title=${property(rule)}::${data(text)}`;
}

function data(text: string): string {
  return neutralise(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function property(text: string): string {
  return data(text).replace(/[:,]/g, encodeURIComponent);
}
