import { type Finding, isShownOn, type Severity, type Unchecked } from '../findings/finding.js';
import type { ReviewResult, ScanResult } from '../findings/results.js';
import type { Snapshot } from '../source/snapshot.js';
import { type Frame, framesOf, shorten } from './frames.js';
import { count, type Paint, type Style } from './terminal.js';

const SEVERITY_STYLES: Record<Severity, Style> = { error: 'red', warning: 'yellow', info: 'blue' };
const LEAST_SEVERE_FIRST: Severity[] = ['info', 'warning', 'error'];
const MAX_UNCHECKED_SHOWN = 20;

export function scanText(result: ScanResult, snapshot: Snapshot, paint: Paint): string {
  const shown = result.findings.filter((finding) => isShownOn(finding, 'cli'));
  const { resolved, missing, unknown } = result.stats.injections;
  const injections =
    resolved + missing + unknown > 0
      ? ` Injections: ${resolved} resolved, ${missing} missing, ${unknown} unknown.`
      : '';
  return paragraphs([
    ...findingBlocks(shown, snapshot, paint),
    uncheckedBlock(result.unchecked, paint),
    [
      `${verdict(result.passed, paint)} ${tally(result.findings)} in ${count(result.stats.files, 'file')}.`,
      paint(`Health score ${result.score}/100.${injections}`, 'dim'),
    ],
  ]);
}

export function reviewText(result: ReviewResult, head: Snapshot, paint: Paint): string {
  const { introduced, fixed, suppressed, stats } = result;
  const entry = ({ file, line, rule, message }: Pick<Finding, 'file' | 'line' | 'rule' | 'message'>): string =>
    `${file}:${line} ${rule}: ${message}`;
  return paragraphs([
    ...findingBlocks(
      introduced.filter((finding) => isShownOn(finding, 'cli')),
      head,
      paint,
    ),
    list('Hidden by comments that this change adds', suppressed.map(entry), paint),
    list('Fixed', fixed.filter((finding) => isShownOn(finding, 'cli')).map(entry), paint),
    uncheckedBlock(result.unchecked, paint),
    [
      `${verdict(result.passed, paint)} This change introduces ${tally(introduced)}.`,
      paint(`${count(stats.changed, 'changed file')}, ${count(stats.dependents, 'dependent')}.`, 'dim'),
    ],
  ]);
}

/** A titled, indented list, or nothing when it is empty. */
export function list(title: string, items: string[], paint: Paint): string[] {
  return items.length === 0 ? [] : [paint(title, 'bold'), ...items.map((item) => `  ${paint(item)}`)];
}

export function paragraphs(blocks: string[][]): string {
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n')}\n`;
}

function verdict(passed: boolean, paint: Paint): string {
  return passed ? paint('Passed.', 'green') : paint('Failed.', 'red');
}

export function tally(findings: Finding[]): string {
  const parts = LEAST_SEVERE_FIRST.toReversed().flatMap((severity) => {
    const amount = findings.filter((finding) => finding.severity === severity).length;
    return amount > 0 ? [count(amount, severity === 'info' ? 'note' : severity)] : [];
  });
  return parts.join(', ') || '0 findings';
}

/** Errors come last, next to the prompt. Notes get no code frame. */
function findingBlocks(findings: Finding[], snapshot: Snapshot, paint: Paint): string[][] {
  const frames = framesOf(
    findings.filter(({ severity }) => severity !== 'info'),
    snapshot,
    1,
  );
  return LEAST_SEVERE_FIRST.flatMap((severity) =>
    findings
      .filter((finding) => finding.severity === severity)
      .map((finding) => findingBlock(finding, frames.get(finding), paint)),
  );
}

function findingBlock(finding: Finding, frame: Frame | undefined, paint: Paint): string[] {
  const { rule, severity, message, help, file, line, anchor, fix } = finding;
  const details = [paint(message)];
  if (frame) details.push(...codeFrame(frame, line, paint));
  if (anchor && (anchor.side === 'LEFT' || anchor.file !== file || anchor.line !== line)) {
    const place = `${anchor.file}:${anchor.line}`;
    details.push(paint(anchor.side === 'LEFT' ? `Caused by removing ${place} of the base.` : `Caused by ${place}.`));
  }
  if (help) details.push(paint(help));
  if (fix) details.push(paint(`Fix: ${fix.title}`, 'green'), ...(frame ? patchLines(fix.patch, paint) : []));
  return [
    `${paint(severity, SEVERITY_STYLES[severity])} ${paint(`${file}:${line}`, 'bold')} ${paint(rule, 'dim')}`,
    ...details.map((detail) => `  ${detail}`),
  ];
}

function codeFrame(frame: Frame, line: number, paint: Paint): string[] {
  const width = `${line + 1}`.length;
  return frame.map(({ number, text }) => {
    const row = `${number === line ? '>' : ' '} ${`${number}`.padStart(width)} | ${text}`.trimEnd();
    return paint(row, number === line ? undefined : 'dim');
  });
}

/** The files and the changed lines, without their context. */
function patchLines(patch: string, paint: Paint): string[] {
  return patch.split(/\r?\n/).flatMap((line) => {
    if (line.startsWith('+++ ')) return [`  ${paint(line.replace(/^\+\+\+ (b\/)?/, ''), 'dim')}`];
    if (line.startsWith('--- ') || !/^[-+]/.test(line)) return [];
    return [`  ${paint(shorten(line), line.startsWith('+') ? 'green' : 'red')}`];
  });
}

function uncheckedBlock(unchecked: Unchecked[], paint: Paint): string[] {
  const items = unchecked.slice(0, MAX_UNCHECKED_SHOWN).map(({ file, line, reason }) => `${file}:${line} ${reason}`);
  if (unchecked.length > items.length)
    items.push(`and ${unchecked.length - items.length} more, listed by --format json`);
  return list('Not checked', items, paint);
}
