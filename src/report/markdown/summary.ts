import type { Finding } from '../../findings/finding.js';
import type { ConfigProblem, ReviewResult } from '../../findings/results.js';
import { appendix } from './appendix.js';
import {
  bullets,
  count,
  fitted,
  folded,
  ICONS,
  type Links,
  name,
  paragraphs,
  place,
  ruleName,
  sentence,
} from './blocks.js';
import { fenced, prose } from './escape.js';
import { bySeverity, type Group, groupByCause, groupLines } from './groups.js';
import { brokenPaths } from './mermaid.js';
import { reachTable } from './reach.js';
import { isActionable, verdict } from './verdict.js';

/** What changed since the push that was reviewed before. */
export interface Progress {
  stillOpen: Set<Finding>;
  /** Their messages, which may be empty for all but the first few. */
  fixed: string[];
}

export interface SummaryOptions {
  maxBytes: number;
  links?: Links;
  progress?: Progress;
  /** The product's own Markdown, shown under the verdict. */
  notes?: string[];
  /** The product's own Markdown on how to apply the fixes. */
  howToFix?: string;
  footer?: string;
}

const LIST_LIMITS = [50, 20, 8, 3, 1, 0];
const PATCH_BYTES_PER_ITEM = 400;

function heading(result: ReviewResult): string {
  const doubtful =
    result.introduced.some(isActionable) || result.suppressed.some(({ severity }) => severity === 'error');
  const passedIcon = doubtful ? ICONS.warning : '✅';
  return `## ${result.passed ? passedIcon : ICONS.error} ${prose(verdict(result))}`;
}

function groupBlock(group: Group, links: Links, limit: number): string {
  const [{ fix, help, rule }] = group;
  const advice = fix ? `🔧 ${sentence(fix.title)}` : sentence(help ?? '');
  return [...groupLines(group, links, Math.min(limit, 4)), `${advice} <sub>${ruleName(rule, links)}</sub>`].join(
    '<br>',
  );
}

function findingList(findings: Finding[], links: Links, limit: number): string {
  const groups = groupByCause(findings);
  const hidden = groups.slice(limit).flat().length;
  return paragraphs(
    ...groups.slice(0, limit).map((group) => groupBlock(group, links, limit)),
    hidden > 0 && `…and ${count(hidden, 'more finding')}.`,
  );
}

function section(title: string, body: string): string {
  return body && `### ${title}\n\n${body}`;
}

function configProblem(problem: ConfigProblem): string {
  const side = problem.side === 'base' ? 'On the base branch' : 'In this change';
  const key = problem.key ? `, key ${name(problem.key)}` : '';
  return `${side}, ${place(problem, {})}${key}: ${sentence(problem.message)}`;
}

function fixOffer({ combinedFix }: ReviewResult, howToFix: string | undefined, limit: number): string {
  if (!combinedFix) return '';
  const fits = Buffer.byteLength(combinedFix.patch) <= limit * PATCH_BYTES_PER_ITEM;
  return paragraphs(
    `**A verified fix is ready.** ${howToFix ?? 'Run `wirecheck review --fix` to apply it.'}`,
    fits && folded('Show the fix', fenced('diff', combinedFix.patch)),
  );
}

function render(result: ReviewResult, options: SummaryOptions, limit: number): string {
  const { links = {}, progress, notes = [] } = options;
  const actionable = result.introduced.filter(isActionable);
  const opinions = result.introduced.filter((finding) => !isActionable(finding));
  const fresh = actionable.filter((finding) => !progress?.stillOpen.has(finding));
  const stillOpen = actionable.filter((finding) => progress?.stillOpen.has(finding));
  const fixed = progress?.fixed ?? [];
  const hiddenErrors = result.suppressed.filter(({ severity }) => severity === 'error');
  return paragraphs(
    heading(result),
    progress &&
      `Since the last push: ${fresh.length} introduced, ${fixed.length} fixed, ${stillOpen.length} still open.`,
    ...notes,
    section(
      result.passed ? 'Config problems that this change repairs' : 'Invalid config',
      bullets(result.config.problems, limit, configProblem),
    ),
    section('Introduced', findingList(fresh, links, limit)),
    section('Still open', findingList(stillOpen, links, limit)),
    section(
      'Errors hidden by a new suppression comment',
      bullets(hiddenErrors, limit, (hidden) => `${sentence(hidden.message)} <sub>${place(hidden, links)}</sub>`),
    ),
    section('Fixed since the last push', bullets(fixed, Math.min(limit, fixed.filter(Boolean).length), sentence)),
    limit > 0 && brokenPaths(bySeverity(actionable)),
    fixOffer(result, options.howToFix, limit),
    reachTable(result, limit),
    folded(
      `Fixes ${count(result.fixed.length, 'problem')} of the base branch`,
      bullets(result.fixed, limit, ({ message }) => sentence(message)),
    ),
    folded(`Notes (${opinions.length})`, findingList(opinions, links, limit)),
    appendix(result, links, limit),
    options.footer && `<sub>${options.footer}</sub>`,
  );
}

/** A review as Markdown, verdict first. Its lists shrink until it fits `maxBytes`. */
export function renderSummary(result: ReviewResult, options: SummaryOptions): string {
  return fitted(options.maxBytes, LIST_LIMITS, (limit) => render(result, options, limit));
}
