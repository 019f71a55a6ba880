import { isShownOn } from '../../findings/finding.js';
import type { ReviewResult } from '../../findings/results.js';
import { count } from '../../report/markdown/blocks.js';
import { clip, prose } from '../../report/markdown/escape.js';
import { renderSummary, type SummaryOptions } from '../../report/markdown/summary.js';
import { isActionable, verdict } from '../../report/markdown/verdict.js';
import { isRefusal, isUncertain } from '../api/errors.js';
import type { Client } from '../api/installations.js';
import type { Repository } from '../jobs.js';
import { commitLink, linksAt } from '../links.js';
import { MAX_ANNOTATIONS, MAX_SUMMARY_BYTES, type Outcome } from './check-run.js';
import { compareWithEarlier } from './history.js';
import { MAX_INLINE_COMMENTS, planInlineComments } from './inline-plan.js';
import { Conversation } from './issue-comments.js';
import { MAX_COMMENT_BYTES, marked, stateOf } from './markers.js';
import { postReview } from './post-review.js';
import { fetchPullDiff, MAX_LISTED_FILES, type PullDiff } from './pull-diff.js';
import { closeThreads, editThread, ownThreads } from './threads.js';

/** After this many attempts, the verdict no longer waits for comments that GitHub keeps failing to take. */
const ATTEMPTS_FOR_COMMENTS = 3;

export interface Reviewed {
  repository: Repository;
  pullNumber: number;
  head: string;
  fromFork: boolean;
  result: ReviewResult;
}

type Presentation = Omit<SummaryOptions, 'maxBytes'>;

export function checkOutcome(result: ReviewResult, presentation: Presentation): Outcome {
  const notes = [...(presentation.notes ?? [])];
  if (result.introduced.length > MAX_ANNOTATIONS) {
    notes.push(`Only the first ${MAX_ANNOTATIONS} findings are annotated. \`wirecheck review\` lists them all.`);
  }
  return {
    conclusion: result.passed ? 'success' : 'failure',
    title: verdict(result),
    summary: renderSummary(result, { ...presentation, notes, maxBytes: MAX_SUMMARY_BYTES }),
    findings: result.introduced,
  };
}

function unplacedNote(amount: number, diff: PullDiff): string {
  const why =
    diff.size >= MAX_LISTED_FILES
      ? `GitHub shows only the first ${MAX_LISTED_FILES.toLocaleString('en')} files of a diff`
      : "the cause is on a line that GitHub's diff does not show";
  return `No inline comment for ${count(amount, 'problem')}: ${why}.`;
}

/** Brings the threads and the summary comment up to date, and adds to `view` what the check should say too. */
async function comment(
  client: Client,
  reviewed: Reviewed,
  view: Presentation & { notes: string[]; howToFix: string },
): Promise<void> {
  const { repository, pullNumber, head } = reviewed;
  const introduced = reviewed.result.introduced.filter((finding) => isShownOn(finding, 'prComment'));
  const result = { ...reviewed.result, introduced };
  const conversation = new Conversation(client, pullNumber);
  const findings = result.introduced.filter(isActionable);
  const summary = await conversation.summary();
  const threads = await ownThreads(client, pullNumber);
  const diff: PullDiff = findings.length > 0 ? await fetchPullDiff(client, pullNumber) : new Map();
  const { progress, reported, state } = compareWithEarlier(result, head, stateOf('summary', summary?.body), [
    ...diff.keys(),
  ]);
  view.progress = progress;

  const links = linksAt(repository, head);
  const plan = planInlineComments({ findings, reported, threads, diff, head, links, howToFix: view.howToFix });
  const unplaced = plan.unplaced + (await postReview(client, pullNumber, head, plan.post));
  if (unplaced > 0) view.notes.push(unplacedNote(unplaced, diff));
  if (plan.capped > 0) {
    view.notes.push(
      `No inline comment for ${count(plan.capped, 'problem')} (a commit gets at most ${MAX_INLINE_COMMENTS}). The check run has the rest.`,
    );
  }

  const breaksConfig =
    result.config.changedFiles.length > 0 && result.config.problems.some(({ side }) => side === 'head');
  if (summary || findings.length > 0 || breaksConfig) {
    const maxBytes = MAX_COMMENT_BYTES - marked('summary', state, '').length;
    await conversation.putSummary(summary, marked('summary', state, renderSummary(result, { ...view, maxBytes })));
  }
  for (const { thread, body } of plan.edit) await editThread(client, thread, body);
  await closeThreads(client, pullNumber, plan.close, `✅ No longer reported as of ${commitLink(repository, head)}.`);
}

/** Comments on a pull request, and returns what its check should conclude. Safe to repeat from any point. */
export async function publishComments(client: Client, reviewed: Reviewed, attempt: number): Promise<Outcome> {
  const { repository, head, result, fromFork } = reviewed;
  const view = {
    links: linksAt(repository, head),
    notes: [] as string[],
    howToFix: fromFork
      ? 'Run `wirecheck review --fix` on the branch to apply it.'
      : 'Comment `/wirecheck fix` to commit it.',
    footer: `Reviewed ${commitLink(repository, head)} · \`/wirecheck help\` lists the commands`,
  };
  try {
    if (result.config.comments) await comment(client, reviewed, view);
  } catch (error) {
    const givenUp = isRefusal(error) || (isUncertain(error) && attempt >= ATTEMPTS_FOR_COMMENTS);
    if (!givenUp || !(error instanceof Error)) throw error;
    view.notes.push(`The comments could not be brought up to date. GitHub said: ${prose(clip(error.message, 300))}`);
  }
  return { ...checkOutcome(result, view), offerFix: result.combinedFix !== undefined };
}
