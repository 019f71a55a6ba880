import type { Probot } from 'probot';
import type { JobContext, JobHandler } from '../jobs/job.js';
import { paragraphs } from '../report/markdown/blocks.js';
import { clip, fenced } from '../report/markdown/escape.js';
import { isRefusal, rateLimitWait, statusOf } from './api/errors.js';
import { Installations } from './api/installations.js';
import { answerCommand } from './commands/answer.js';
import { applyFixes } from './commands/fix.js';
import { readJob, type Task, toJob } from './jobs.js';
import type { Analyser, Enqueue, Observer } from './ports.js';
import { Conversation } from './publish/issue-comments.js';
import { failReview, rerunCommit, retireCommit, reviewMergeGroup, reviewPull } from './reviews.js';
import type { Run } from './run.js';

export interface JobHandlerOptions {
  app: Probot;
  analyser: Analyser;
  /** Commands and re-runs queue the review that they ask for, so that it takes its turn. */
  enqueue: Enqueue;
  observer?: Observer;
}

function perform(run: Run, task: Exclude<Task, { kind: 'forget' }>): Promise<void> {
  switch (task.kind) {
    case 'review':
      return reviewPull(run, task);
    case 'retire':
      return retireCommit(run, task);
    case 'merge-group':
      return reviewMergeGroup(run, task);
    case 'rerun':
      return rerunCommit(run, task);
    case 'command':
      return answerCommand(run, task);
    case 'fix':
      return applyFixes(run, task);
  }
}

function retryDelay(error: unknown): number | 'never' | undefined {
  const permanent = error instanceof Error && 'permanent' in error && error.permanent === true;
  return permanent || isRefusal(error) ? 'never' : rateLimitWait(error);
}

/** Every job reads its state from GitHub before it writes, so it can be killed anywhere and run again. */
export function createJobHandler({ app, analyser, enqueue, observer }: JobHandlerOptions): JobHandler {
  const installations = new Installations(app, observer);

  async function run(payload: unknown, context: JobContext): Promise<void> {
    const { delivery, task } = readJob(payload);
    if (task.kind === 'forget') return analyser.forget(task.installationId, task.repositoryId);
    const { repository } = task;
    const { installationId, id: repositoryId, owner, name: repo } = repository;
    // The attempt before may have failed on a revoked token, which git does not report as such.
    if (context.attempt > 1) installations.forgetTokens(repository);
    const current: Run = {
      client: await installations.client(repository, context),
      attempt: context.attempt,
      async analyse(range) {
        const token = await installations.readToken(repository);
        return analyser.review({ installationId, repositoryId, owner, repo, token, ...range }, context.signal);
      },
      follow: (next) => enqueue(toJob(delivery, next)),
      concluded(outcome) {
        app.log.info({ delivery, repository: `${owner}/${repo}`, outcome }, 'Review concluded');
        observer?.concluded(outcome);
      },
    };
    return perform(current, task);
  }

  async function reportFailure(task: Task, error: Error): Promise<void> {
    if (task.kind === 'review' || task.kind === 'merge-group') {
      await failReview(await installations.client(task.repository), task, error);
      observer?.concluded('error');
    } else if (task.kind === 'fix') {
      const text = paragraphs(
        'The fixes could not be applied. Send the command again to retry.',
        fenced('text', clip(error.message, 2000)),
      );
      await new Conversation(await installations.client(task.repository), task.pullNumber).reply(task.request, text);
    }
  }

  async function giveUp(payload: unknown, error: Error): Promise<void> {
    const { delivery, task } = readJob(payload);
    try {
      await reportFailure(task, error);
    } catch (refusal) {
      // After an uninstall or a deletion, there is nowhere left to report to.
      if (statusOf(refusal) !== 404 && !isRefusal(refusal)) throw refusal;
      app.log.warn({ delivery, status: statusOf(refusal) }, 'GitHub refused the report of a failed job');
    }
  }

  return { run, giveUp, retryDelay };
}
