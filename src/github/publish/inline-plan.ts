import type { Anchor, Finding } from '../../findings/finding.js';
import type { Links } from '../../report/markdown/blocks.js';
import { type Group, groupByCause } from '../../report/markdown/groups.js';
import { renderInlineComment } from '../../report/markdown/inline-comment.js';
import { marked } from './markers.js';
import { type PullDiff, shows } from './pull-diff.js';
import { keyOf, recognise } from './recognise.js';
import { toSuggestion } from './suggestion.js';
import type { Thread } from './threads.js';

/** For one commit. The rest are in the check run. */
export const MAX_INLINE_COMMENTS = 10;
const MAX_KEYS_PER_THREAD = 200;
const MAX_BODY_BYTES = 40_000;

export interface InlineComment {
  path: string;
  body: string;
  line: number;
  side: Anchor['side'];
  start_line?: number;
  start_side?: Anchor['side'];
}

export interface InlineInput {
  findings: Finding[];
  /** Those that an earlier summary showed. */
  reported: Set<Finding>;
  threads: Thread[];
  diff: PullDiff;
  head: string;
  links: Links;
  howToFix: string;
}

export interface InlinePlan {
  post: InlineComment[];
  edit: { thread: Thread; body: string }[];
  close: Thread[];
  /** How many causes have no thread because of the cap. */
  capped: number;
  /** How many have none because GitHub's diff does not show their line. */
  unplaced: number;
}

function bodyOf(group: Group, head: string, { links, howToFix }: InlineInput, suggestion?: string[]): string {
  const text = renderInlineComment(group, { maxBytes: MAX_BODY_BYTES, links, howToFix, suggestion });
  return marked('thread', { head, findings: group.slice(0, MAX_KEYS_PER_THREAD).map(keyOf) }, text);
}

function place(group: Group, input: InlineInput): InlineComment | undefined {
  const patch = group[0].fix?.patch;
  // A suggestion must settle the whole comment by itself.
  const suggestion = patch && group.every(({ fix }) => fix?.patch === patch) && toSuggestion(patch, input.diff);
  if (suggestion) {
    const { file, start, end, lines } = suggestion;
    const range = start < end && { start_line: start, start_side: 'RIGHT' as const };
    return { path: file, line: end, side: 'RIGHT', ...range, body: bodyOf(group, input.head, input, lines) };
  }
  const anchor = [
    ...group.flatMap(({ anchor }) => anchor ?? []),
    ...group.map(({ file, line }): Anchor => ({ file, line, side: 'RIGHT' })),
  ].find((candidate) => shows(input.diff, candidate));
  return anchor && { path: anchor.file, line: anchor.line, side: anchor.side, body: bodyOf(group, input.head, input) };
}

function holdsExactly(thread: Thread, group: Group): boolean {
  const held = new Set(thread.state.findings.map(({ exact }) => exact));
  const wanted = group.slice(0, MAX_KEYS_PER_THREAD);
  return thread.state.findings.length === wanted.length && wanted.every((finding) => held.has(keyOf(finding).exact));
}

/** Decides what to say inline, given what has been said. It writes nothing. */
export function planInlineComments(input: InlineInput): InlinePlan {
  const open = input.threads.filter(({ state }) => !state.closed);
  const keys = open.flatMap((thread) => thread.state.findings.map((key) => ({ ...key, thread })));
  const known = recognise(input.findings, keys, [...input.diff.keys()]);
  const plan: InlinePlan = { post: [], edit: [], close: [], capped: 0, unplaced: 0 };
  const room = MAX_INLINE_COMMENTS - input.threads.filter(({ state }) => state.head === input.head).length;
  const members = new Map<Thread, Group>();

  for (const group of groupByCause(input.findings)) {
    const home = group.map((finding) => known.get(finding)?.thread).find(Boolean);
    if (home) {
      for (const finding of group) {
        const thread = known.get(finding)?.thread ?? home;
        members.set(thread, [...(members.get(thread) ?? []), finding] as Group);
      }
      continue;
    }
    const comment = place(group, input);
    if (!comment) plan.unplaced += 1;
    else if (plan.post.length >= room || group.every((finding) => input.reported.has(finding))) plan.capped += 1;
    else plan.post.push(comment);
  }

  for (const thread of open) {
    const group = members.get(thread);
    if (!group) plan.close.push(thread);
    // The thread's lines may have moved since, so an edited comment shows its fix as a diff.
    else if (!holdsExactly(thread, group)) plan.edit.push({ thread, body: bodyOf(group, thread.state.head, input) });
  }
  return plan;
}
