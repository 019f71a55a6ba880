import type { Webhooks } from '@octokit/webhooks';
import type { ApplicationFunctionOptions, Probot } from 'probot';
import { redeliverMissed } from '../github/redeliver.js';
import { registerWebhooks } from '../github/webhooks.js';
import { openQueue } from '../jobs/open-queue.js';
import { readWebhookSecret } from './credentials.js';
import type { Handler } from './http.js';
import { Metrics } from './metrics.js';
import { repeat } from './repeat.js';
import { startReviewer } from './reviewer.js';
import { operatorRoutes } from './routes.js';
import { readSettings, type Settings } from './settings.js';

const REDELIVER_EVERY_MS = 3_600_000;
const REDELIVER_CHECK_MS = 5000;
const REDELIVER_RETRY_MS = 60_000;

/** The queue and all that hangs on it, without the HTTP server. */
export interface Runtime {
  routes: Handler;
  metrics: Metrics;
  /** Call once webhooks can be received. */
  recoverMissedDeliveries(): void;
  /** Waits for running jobs. Webhooks are still stored meanwhile. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

/** A server is given the `webhooks` to store. It also reviews, unless Redis lets workers do that. */
export async function startRuntime(app: Probot, settings: Settings, webhooks?: Pick<Webhooks, 'on'>): Promise<Runtime> {
  const queue = await openQueue(settings, (err) => app.log.error({ err }, 'The queue failed'));
  const metrics = new Metrics(queue);
  let draining = false;
  let redeliverAt = 0;
  let stopRedelivering = (): void => {};

  if (webhooks) {
    registerWebhooks(webhooks, (job) =>
      queue.add(job).catch((error: unknown) => {
        redeliverAt = 0;
        throw error;
      }),
    );
  }

  const reviews = !webhooks || !settings.redisUrl;
  const stopReviewer = reviews
    ? await startReviewer(app, settings, queue, metrics).catch(async (error: unknown) => {
        await queue.close();
        throw error;
      })
    : undefined;

  async function obstacle(): Promise<string | undefined> {
    if (draining) return 'shutting down';
    return queue.depth().then(
      () => undefined,
      () => 'the queue cannot be reached',
    );
  }

  async function redeliverIfDue(): Promise<number> {
    if (Date.now() < redeliverAt || (await obstacle())) return REDELIVER_CHECK_MS;
    redeliverAt = Date.now() + REDELIVER_EVERY_MS;
    try {
      app.log.info({ count: await redeliverMissed(app) }, 'Asked GitHub for missed deliveries');
      return REDELIVER_CHECK_MS;
    } catch (err) {
      app.log.warn({ err }, 'Could not ask GitHub for missed deliveries');
      redeliverAt = 0;
      return REDELIVER_RETRY_MS;
    }
  }

  return {
    routes: operatorRoutes(metrics, obstacle),
    metrics,
    recoverMissedDeliveries(): void {
      stopRedelivering = repeat(redeliverIfDue);
    },
    async drain(): Promise<void> {
      draining = true;
      stopRedelivering();
      await stopReviewer?.();
    },
    close: () => queue.close(),
  };
}

/** The App inside someone else's Probot server, which owns the port and the signals. */
export async function hostApp(app: Probot, { addHandler }: ApplicationFunctionOptions): Promise<void> {
  readWebhookSecret(process.env);
  const runtime = await startRuntime(app, readSettings(process.env), app);
  addHandler(runtime.routes);
  // Probot listens only after its apps have loaded.
  setTimeout(runtime.recoverMissedDeliveries, REDELIVER_CHECK_MS).unref();
}
