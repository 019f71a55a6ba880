import { paragraphs } from '../report/markdown/blocks.js';
import { clip, fenced } from '../report/markdown/escape.js';
import type { Client } from './api/installations.js';
import { mergeGroupCheckId, pullCheckId, type ReviewTask, taskBehind } from './check-identity.js';
import type { TaskOf } from './jobs.js';
import { linksAt } from './links.js';
import { Check, type Outcome, ownRuns } from './publish/check-run.js';
import { checkOutcome, publishComments } from './publish/publish.js';
import { currentPull, type Run } from './run.js';

const REPLACED = 'A newer commit replaced this one';
const DRAFT: Outcome = {
  conclusion: 'skipped',
  title: 'Drafts are not reviewed',
  summary: 'The config leaves drafts alone. Mark the pull request as ready, or comment `/reanalyze`, for a review.',
};

export async function reviewPull(run: Run, task: TaskOf<'review'>): Promise<void> {
  const { client } = run;
  const { repository, pullNumber } = task;
  let pull = await currentPull(client, pullNumber);
  // The API can lag behind the webhook. It is believed the second time, as a branch can also be pushed back.
  if (pull.headSha === task.replacedSha && run.attempt === 1) throw new Error('GitHub does not show the new head yet.');

  for (;;) {
    const { headSha, baseRef } = pull;
    const check = new Check(client, headSha, pullCheckId(pullNumber));
    if (!pull.open) return check.cancelOpenRuns('The pull request was closed');
    const id = await check.start();
    const { result } = await run.analyse({ baseRef, headSha, pullNumber });

    pull = await currentPull(client, pullNumber);
    if (pull.headSha !== headSha) await check.cancelOpenRuns(REPLACED);
    if (pull.headSha !== headSha || pull.baseRef !== baseRef) continue;

    const skipped = pull.draft && !result.config.reviewDrafts && !task.asked;
    const reviewed = { repository, pullNumber, head: headSha, fromFork: pull.fromFork, result };
    const outcome = skipped ? DRAFT : await publishComments(client, reviewed, run.attempt);
    await check.conclude(id, outcome);
    const gate = result.passed ? 'success' : 'failure';
    return run.concluded(skipped ? 'skipped' : gate);
  }
}

/** Closes whatever check is still open on a commit that a push replaced. */
export async function retireCommit({ client }: Run, { pullNumber, sha }: TaskOf<'retire'>): Promise<void> {
  const check = new Check(client, sha, pullCheckId(pullNumber));
  if ((await check.openRuns()).length === 0) return;
  if ((await currentPull(client, pullNumber)).headSha !== sha) await check.cancelOpenRuns(REPLACED);
}

export async function reviewMergeGroup(run: Run, task: TaskOf<'merge-group'>): Promise<void> {
  const { repository, headSha, baseSha, baseRef } = task;
  const check = new Check(run.client, headSha, mergeGroupCheckId(task));
  const id = await check.start();
  // Judged against the branch: a queue can merge a whole chain on its last check, errors of earlier entries included.
  const { result, mergeBase } = await run.analyse({ baseRef, headSha });
  const notes = [
    'This is the merge queue: the pull request together with the base branch and those queued ahead of it.',
  ];
  if (!result.passed && mergeBase !== baseSha && (await run.analyse({ baseRef, baseSha, headSha })).result.passed) {
    notes.push('The cause is in a pull request ahead of this one.');
  }
  const howToFix = 'Bring the branch up to date, then comment `/wirecheck fix` on its pull request.';
  await check.conclude(id, checkOutcome(result, { links: linksAt(repository, headSha), notes, howToFix }));
  run.concluded(result.passed ? 'success' : 'failure');
}

/** "Re-run all checks" names only a commit. Its check runs say what it belongs to, or else the open pull requests do. */
export async function rerunCommit({ client, follow }: Run, { repository, sha }: TaskOf<'rerun'>): Promise<void> {
  const tasks = (await ownRuns(client, sha)).flatMap((run) => taskBehind(run, repository) ?? []);
  if (tasks.length === 0) {
    const { octokit, repo } = client;
    for (const pull of await octokit.paginate(octokit.rest.pulls.list, { ...repo, state: 'open', per_page: 100 })) {
      if (pull.head.sha === sha) tasks.push({ kind: 'review', repository, pullNumber: pull.number, asked: true });
    }
  }
  for (const task of new Map(tasks.map((task) => [JSON.stringify(task), task])).values()) await follow(task);
}

async function checkOf(client: Client, task: ReviewTask): Promise<Check> {
  if (task.kind === 'merge-group') return new Check(client, task.headSha, mergeGroupCheckId(task));
  return new Check(client, (await currentPull(client, task.pullNumber)).headSha, pullCheckId(task.pullNumber));
}

/** `neutral` would satisfy a required check, so a review that could not finish is a failure. */
export async function failReview(client: Client, task: ReviewTask, error: Error): Promise<void> {
  const check = await checkOf(client, task);
  const retry = task.kind === 'review' ? 'comment `/reanalyze` on the pull request' : 'queue the pull request again';
  await check.conclude(await check.start(), {
    conclusion: 'failure',
    title: 'The review could not finish',
    summary: paragraphs(
      '## ❌ The review could not finish',
      'This says nothing about the change itself. The reason:',
      fenced('text', clip(error.message, 2000)),
      `To try again, press **Re-run** on this check, or ${retry}.`,
    ),
  });
}
