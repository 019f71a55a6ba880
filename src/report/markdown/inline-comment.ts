import type { Fix } from '../../findings/finding.js';
import { fitted, type Links, name, paragraphs, ruleName, sentence } from './blocks.js';
import { fenced } from './escape.js';
import { distinctFixes, type Group, groupLines } from './groups.js';

export interface InlineOptions {
  maxBytes: number;
  links: Links;
  /** The lines that replace those the comment sits on. */
  suggestion?: string[];
  /** The product's own Markdown on how to apply a fix that is shown as a diff. */
  howToFix: string;
}

const LIST_LIMITS = [8, 3, 1, 0];

function fixBlocks(fixes: Fix[], { suggestion, howToFix }: InlineOptions, limit: number): string {
  if (limit === 0) return `A verified fix is ready. ${howToFix}`;
  const block = (fix: Fix): string =>
    suggestion ? fenced('suggestion', suggestion.map((line) => `${line}\n`).join('')) : fenced('diff', fix.patch);
  return paragraphs(
    ...fixes.slice(0, limit).flatMap((fix) => [`🔧 **Verified fix:** ${sentence(fix.title)}`, block(fix)]),
    !suggestion && howToFix,
  );
}

function render(group: Group, options: InlineOptions, limit: number): string {
  const [first] = group;
  const { links } = options;
  const fixes = distinctFixes(group);
  const unfixed = group.find(({ fix, help }) => !fix && help);
  const rule = links.rule?.(first.rule)
    ? ruleName(first.rule, links)
    : `Explain: ${name(`wirecheck rules ${first.rule}`)}`;
  return paragraphs(
    ...groupLines(group, links, limit),
    unfixed?.help && sentence(unfixed.help),
    fixes.length > 0 && fixBlocks(fixes, options, limit),
    `<sub>${rule}</sub>`,
  );
}

/** One comment for one root cause: what fails and why, then the fix. */
export function renderInlineComment(group: Group, options: InlineOptions): string {
  return fitted(options.maxBytes, LIST_LIMITS, (limit) => render(group, options, limit));
}
