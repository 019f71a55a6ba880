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
  const app = await createApp(settings, log, hasCredentials(process.env) ? readWebhookSecret(process.env) : undefined);
  const runtime = await startRuntime(app, settings, 'server');
  const handlers = [await webhookRoute(app, runtime.metrics), runtime.routes];

  function started(url: string | undefined): void {
    log.info({ url, webhookPath: settings.webhookPath }, `Listening on ${url}`);
    if (settings.redisUrl) log.info('Jobs go to Redis. Run `wirecheck worker` to review them.');
    runtime.recoverMissedDeliveries();
  }
  await runUntilSignalled({ runtime, port: settings.port, handlers, started }, settings, log);
}
