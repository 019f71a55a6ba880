import { type BlobFacts, lineAt } from '../facts/source-file.js';
import { CATEGORIES, categoryOf } from './settings.js';

export interface Suppression {
  /** The line of the comment. */
  line: number;
  covers: 'line' | 'next-line' | 'file';
  /** Rule ids, with or without their category. Empty for every rule. */
  rules: string[];
}

const DIRECTIVE = /^(wirecheck|nestjs-doctor)-(?:ignore|disable)(?:-(line|next-line|file))?(?:[\s:]([^\n]*))?$/;
const REASON_START = /--|\s[-–—]\s|:\s/;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|\/\/+(.*)|\/\*(.*?)\*\//g;

export function suppressionsOf(file: BlobFacts): Suppression[] {
  return file.facts.directives.flatMap(({ text, pos }) => parseDirective(text, lineAt(file, pos)));
}

/** For files that have no facts, such as Prisma schemas. */
export function suppressionsInText(text: string): Suppression[] {
  return text.split('\n').flatMap((line, index) => {
    const comments = [...line.matchAll(STRING_OR_COMMENT)].map((match) => match[1] ?? match[2] ?? '');
    return comments.flatMap((comment) => parseDirective(comment, index + 1));
  });
}

/** The comment, among those of the finding's file, that hides it. */
export function findSuppression(
  suppressions: readonly Suppression[],
  { rule, line }: { rule: string; line: number },
): Suppression | undefined {
  const name = rule.slice(rule.indexOf('/') + 1);
  return suppressions.find(
    ({ covers, rules, line: at }) =>
      (covers === 'file' || line === (covers === 'line' ? at : at + 1)) &&
      (rules.length === 0 || rules.includes(rule) || rules.includes(name)),
  );
}

function parseDirective(comment: string, line: number): Suppression[] {
  const [, tool, suffix, rest = ''] = DIRECTIVE.exec(comment.trim()) ?? [];
  if (!tool) return [];
  const [list = ''] = ` ${rest}`.split(REASON_START, 1);
  const words = list.split(/[\s,]+/).filter(Boolean);
  // nestjs-doctor lets a reason follow with no separator, and existing comments rely on that.
  const rules = tool === 'wirecheck' ? words : words.filter(looksLikeRuleId);
  return [{ line, covers: suffix === 'file' || suffix === 'next-line' ? suffix : 'line', rules }];
}

function looksLikeRuleId(word: string): boolean {
  return (
    /\w-\w/.test(word) || [...CATEGORIES, 'custom'].some((name) => word.includes('/') && name === categoryOf(word))
  );
}
