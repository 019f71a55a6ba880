import { ProbotOctokit } from 'probot';

const REQUEST_TIMEOUT = 30_000;

/** `fetch` that gives up, so that a silent connection cannot hold a job for ever. */
export function fetchWithTimeout(url: string, init: RequestInit): Promise<Response> {
  return fetch(url, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT) });
}

/**
 * Probot's `Octokit` option. Probot's own retry repeats POSTs, and its throttle sleeps through rate limits inside a
 * request, so both are off: waiting is the queue's job.
 */
export const AppOctokit: typeof ProbotOctokit = ProbotOctokit.defaults((options: { request?: object }) => ({
  ...options,
  request: { fetch: fetchWithTimeout, ...options.request },
  retry: { enabled: false },
  throttle: { enabled: false },
}));
