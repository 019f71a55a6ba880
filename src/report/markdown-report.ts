import { type Finding, isShownOn, type Severity } from '../findings/finding.js';
import type { ReviewResult, ScanResult } from '../findings/results.js';
import { bullets, count, fitted, folded, ICONS, paragraphs, place, ruleName, sentence } from './markdown/blocks.js';
import { renderSummary } from './markdown/summary.js';
import { tally } from './text.js';

/** What GitHub takes as a comment, and as a job's summary. */
const COMMENT_BYTES = 65_000;
const JOB_SUMMARY_BYTES = 1_000_000;
const LIST_LIMITS = [Number.POSITIVE_INFINITY, 1000, 200, 50];

function shown(findings: Finding[]): Finding[] {
  return findings.filter((finding) => isShownOn(finding, 'prComment'));
}

/** The summary that the App would post. */
export function reviewMarkdown(result: ReviewResult): string {
  const visible = { ...result, introduced: shown(result.introduced), fixed: shown(result.fixed) };
  return `${renderSummary(visible, { maxBytes: COMMENT_BYTES })}\n`;
}

export function scanMarkdown({ passed, findings, unchecked, score, stats, combinedFix }: ScanResult): string {
  const render = (limit: number): string => {
    const ofSeverity = (wanted: Severity): Finding[] => shown(findings).filter(({ severity }) => severity === wanted);
    const section = (title: string, severity: Severity): string | false =>
      ofSeverity(severity).length > 0 &&
      `### ${ICONS[severity]} ${title}\n\n${bullets(ofSeverity(severity), limit, entry)}`;
    return paragraphs(
      `## ${passed ? '✅ Passed' : `${ICONS.error} Failed`}: ${tally(findings)}`,
      `Health score **${score}/100**, over ${count(stats.files, 'file')}.`,
      section('Errors', 'error'),
      section('Warnings', 'warning'),
      combinedFix && 'Run `wirecheck scan --fix` to apply the verified fixes.',
      folded(`Notes (${ofSeverity('info').length})`, bullets(ofSeverity('info'), limit, entry)),
      folded(
        `Unchecked (${unchecked.length})`,
        bullets(unchecked, limit, (item) => `${place(item, {})}: ${sentence(item.reason)}`),
      ),
    );
  };
  return `${fitted(JOB_SUMMARY_BYTES, LIST_LIMITS, render)}\n`;
}

function entry(finding: Finding): string {
  const { rule, message, help, fix } = finding;
  const advice = fix ? `🔧 ${sentence(fix.title)}` : help && sentence(help);
  return [`${place(finding, {})} ${sentence(message)}`, `${advice ?? ''} <sub>${ruleName(rule, {})}</sub>`.trim()].join(
    '<br>',
  );
}
