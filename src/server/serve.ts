import { Webhooks } from '@octokit/webhooks';
import { hasCredentials, readWebhookSecret } from './credentials.js';
import { createApp, runUntilSignalled } from './lifecycle.js';
import { createLog } from './log.js';
import { webhookRoute } from './routes.js';
import { startRuntime } from './runtime.js';
import { loadEnvFile, readSettings } from './settings.js';

/** Runs the App until it is told to stop. Without credentials, it first offers to register one. */
export async function serve(): Promise<void> {
  loadEnvFile();
  const settings = readSettings(process.env);
  const log = createLog(settings.logLevel);
  // On a public host, the first stranger to find the registration page would own the App.
  if (!hasCredentials(process.env) && process.env.NODE_ENV !== 'production') {
    const { register } = await import('./registration.js');
    Object.assign(process.env, await register(settings, log));
  }
  const app = await createApp(settings, log);
  // Probot's own receiver builds an API client for each delivery, which storing a job does not need.
  const webhooks = new Webhooks({ secret: readWebhookSecret(process.env), log });
  const runtime = await startRuntime(app, settings, webhooks);
  const handlers = [webhookRoute(webhooks, settings.webhookPath, runtime.metrics, log), runtime.routes];

  function started(url: string | undefined): void {
    log.info({ url, webhookPath: settings.webhookPath }, `Listening on ${url}`);
    if (settings.redisUrl) log.info('Jobs go to Redis. Run `wirecheck worker` to review them.');
    runtime.recoverMissedDeliveries();
  }
  await runUntilSignalled({ runtime, port: settings.port, handlers, started }, settings, log);
}
