import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';

export const ENV_FILE = '.env';

export interface Settings {
  host: string;
  port: number;
  /** A worker serves health and metrics only if this is set. */
  workerPort?: number;
  webhookPath: string;
  publicUrl?: string;
  /** Scheme and host of GitHub's pages and of git. */
  githubOrigin: string;
  apiUrl: string;
  logLevel: string;
  dataFolder: string;
  clonesFolder: string;
  redisUrl?: string;
  concurrency: number;
  maxAttempts: number;
  retryMs: number;
  leaseMs: number;
  drainMs: number;
  analysisProcesses: number;
  timeLimitMs: number;
  memoryLimitMb: number;
  diskBudgetBytes: number;
}

/** A setting that is missing or wrong. The message is meant for the operator. */
export class SettingError extends Error {}

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

/** Variables that are already set win over the file's. */
export function loadEnvFile(): void {
  if (existsSync(ENV_FILE)) process.loadEnvFile(ENV_FILE);
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  function read(name: string, expected: string, isValid: (value: string) => boolean): string | undefined {
    const value = env[name]?.trim();
    if (!value || isValid(value)) return value || undefined;
    // A URL may hold a password.
    throw new SettingError(
      `${name} must be ${expected}${name.endsWith('_URL') ? '' : `, not ${JSON.stringify(value)}`}.`,
    );
  }
  const count = (name: string, fallback: number): number =>
    Number(read(name, 'a whole number above 0', (value) => /^[1-9]\d{0,8}$/.test(value)) ?? fallback);
  const milliseconds = (name: string, seconds: number): number =>
    Math.ceil(
      1000 * Number(read(name, 'from 0.001 to 86400', (value) => +value >= 0.001 && +value <= 86_400) ?? seconds),
    );
  const port = (name: string): number | undefined => {
    const value = read(name, 'a port number', (value) => /^\d+$/.test(value) && Number(value) < 65_536);
    return value === undefined ? undefined : Number(value);
  };
  const url = (name: string, scheme: string): string | undefined =>
    read(
      name,
      `a ${scheme}:// or ${scheme}s:// URL`,
      (value) => new RegExp(`^${scheme}s?://`).test(value) && URL.canParse(value),
    );

  const protocol = read('GHE_PROTOCOL', 'https or http', (value) => /^https?$/.test(value)) ?? 'https';
  const enterprise = read('GHE_HOST', 'a host name, with no scheme or path', (value) => /^[\w.-]+(:\d+)?$/.test(value));
  const githubOrigin = enterprise ? `${protocol}://${enterprise}` : 'https://github.com';
  const dataFolder = resolve(env.WIRECHECK_DATA_DIR || '.wirecheck-data');
  const analysisProcesses = count('WIRECHECK_ANALYSERS', Math.min(availableParallelism(), 2));
  return {
    host: env.HOST || '127.0.0.1',
    port: port('PORT') ?? 3000,
    workerPort: port('WIRECHECK_WORKER_PORT'),
    webhookPath:
      read('WEBHOOK_PATH', 'a path that starts with /', (value) => value.startsWith('/')) ?? '/api/github/webhooks',
    publicUrl: url('WIRECHECK_PUBLIC_URL', 'http')?.replace(/\/$/, ''),
    githubOrigin,
    apiUrl: enterprise ? `${githubOrigin}/api/v3` : 'https://api.github.com',
    logLevel: read('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, (value) => LOG_LEVELS.includes(value)) ?? 'info',
    dataFolder,
    clonesFolder: join(resolve(env.WIRECHECK_CACHE_DIR || dataFolder), 'clones'),
    redisUrl: url('REDIS_URL', 'redis'),
    // Most of a job is spent waiting for GitHub.
    concurrency: count('WIRECHECK_CONCURRENCY', analysisProcesses * 4),
    maxAttempts: count('WIRECHECK_ATTEMPTS', 8),
    retryMs: milliseconds('WIRECHECK_RETRY_SECONDS', 2),
    leaseMs: milliseconds('WIRECHECK_LEASE_SECONDS', 30),
    drainMs: milliseconds('WIRECHECK_DRAIN_SECONDS', 25),
    analysisProcesses,
    timeLimitMs: milliseconds('WIRECHECK_TIMEOUT_SECONDS', 300),
    memoryLimitMb: count('WIRECHECK_MEMORY_MB', 2048),
    diskBudgetBytes: count('WIRECHECK_DISK_MB', 10_240) * 2 ** 20,
  };
}
