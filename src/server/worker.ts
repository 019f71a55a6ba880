import { createApp, runUntilSignalled } from './lifecycle.js';
import { createLog } from './log.js';
import { startRuntime } from './runtime.js';
import { loadEnvFile, readSettings, SettingError } from './settings.js';

/** Reviews the jobs that `serve` puts in Redis, until it is told to stop. */
export async function work(): Promise<void> {
  loadEnvFile();
  const settings = readSettings(process.env);
  if (!settings.redisUrl) {
    throw new SettingError('A worker needs REDIS_URL. Without Redis, `wirecheck serve` does the reviews itself.');
  }
  const log = createLog(settings.logLevel);
  const runtime = await startRuntime(await createApp(settings, log), settings);
  const started = (url: string | undefined): void => log.info({ url }, 'Waiting for jobs');
  await runUntilSignalled({ runtime, port: settings.workerPort, handlers: [runtime.routes], started }, settings, log);
}
