import type { Probot } from 'probot';
import { createJobHandler } from '../github/job-handler.js';
import { readJob } from '../github/jobs.js';
import type { Analyser } from '../github/ports.js';
import type { NewJob } from '../jobs/job.js';
import type { Queue } from '../jobs/queue.js';
import { Runner, type Turn } from '../jobs/runner.js';
import { IsolatedAnalyser } from './analyser.js';
import { currentDelivery, duringDelivery } from './log.js';
import type { Metrics } from './metrics.js';
import { repeat } from './repeat.js';
import type { Settings } from './settings.js';

const NOTICE_POLL_MS = 2000;
const LEVELS = {
  completed: 'info',
  superseded: 'info',
  interrupted: 'warn',
  retried: 'warn',
  failed: 'error',
  abandoned: 'error',
} as const;

interface Forgotten {
  version: 1;
  installationId: number;
  repositoryId?: number;
}

/** Starts taking jobs. Returns the function that drains them. */
export async function startReviewer(
  app: Probot,
  settings: Settings,
  queue: Queue,
  metrics: Metrics,
): Promise<() => Promise<void>> {
  const local = await IsolatedAnalyser.start(settings, (phase, milliseconds) =>
    metrics.phaseEnded(phase, milliseconds),
  );
  const analyser: Analyser = {
    review: (request, signal) => local.review(request, signal),
    // One worker gets the job, but any may hold a clone.
    forget: (installationId, repositoryId) =>
      queue.announce({ version: 1, installationId, repositoryId } satisfies Forgotten),
  };
  const onError = (error: unknown): void => app.log.error({ err: error }, 'The queue failed');

  function onTurn(turn: Turn): void {
    const { job, outcome, attempt, milliseconds, error } = turn;
    metrics.turnTaken(turn);
    const fields = { delivery: currentDelivery(), key: job.key, attempt, milliseconds: Math.round(milliseconds) };
    app.log[LEVELS[outcome]]({ ...fields, err: error }, `Job ${outcome}`);
  }

  let position = 0;
  const stopListening = repeat(async () => {
    try {
      for (const notice of await queue.noticesAfter(position)) {
        const { installationId, repositoryId } = notice.payload as Forgotten;
        await local.forget(installationId, repositoryId);
        position = notice.position;
      }
    } catch (error) {
      onError(error);
    }
    return NOTICE_POLL_MS;
  });

  const handler = createJobHandler({ app, analyser, enqueue: (job) => queue.add(job), observer: metrics });
  const around = <T>(job: NewJob, turn: () => Promise<T>): Promise<T> => duringDelivery(deliveryOf(job), turn);
  const runner = new Runner(queue, handler, { ...settings, around, onTurn, onError });
  return async (): Promise<void> => {
    stopListening();
    await runner.drain(settings.drainMs);
    local.close();
  };
}

function deliveryOf({ payload }: NewJob): string | undefined {
  try {
    return readJob(payload).delivery;
  } catch {
    return undefined;
  }
}
