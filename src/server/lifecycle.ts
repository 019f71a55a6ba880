import type { Logger } from 'pino';
import { Probot } from 'probot';
import { AppOctokit } from '../github/api/app-octokit.js';
import { readCredentials } from './credentials.js';
import { type Handler, type Listener, listen } from './http.js';
import type { Runtime } from './runtime.js';
import type { Settings } from './settings.js';

/** After the drain, for aborted jobs to hand themselves back. */
const LAST_GRACE_MS = 4000;
const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

export function createApp(settings: Settings, log: Logger): Promise<Probot> {
  return new Probot({
    ...readCredentials(process.env),
    baseUrl: settings.apiUrl,
    log,
    Octokit: AppOctokit,
  }).ready();
}

interface Service {
  runtime: Runtime;
  /** Nothing listens without one. */
  port: number | undefined;
  handlers: Handler[];
  started(url: string | undefined): void;
}

/** Serves until SIGTERM or SIGINT, and then drains. */
export async function runUntilSignalled(service: Service, settings: Settings, log: Logger): Promise<void> {
  const { runtime, port, handlers } = service;
  const signalled = nextSignal();
  let listener: Listener | undefined;
  try {
    if (port !== undefined) listener = await listen(settings.host, port, handlers, log);
    service.started(listener?.url);
    log.info({ signal: await signalled }, 'Draining');
    // Whatever is still stuck by then has a lease, which will lapse.
    setTimeout(() => process.exit(), settings.drainMs + LAST_GRACE_MS).unref();
  } finally {
    await runtime.drain();
    await listener?.close();
    await runtime.close();
  }
  log.info('Stopped');
}

function nextSignal(): Promise<string> {
  return new Promise((resolve) => {
    // The listeners stay, since npm and a terminal may each pass on the same Ctrl-C.
    for (const signal of SIGNALS) process.on(signal, resolve);
  });
}
