const SECONDARY_LIMIT_WAIT = 60_000;
const REFUSALS = new Set([400, 403, 410, 422, 451]);

/** The parts of Octokit's REST and GraphQL errors that matter here. */
interface Failure {
  status?: number;
  message?: string;
  response?: { headers?: Headers };
  headers?: Headers;
  errors?: { type?: string }[];
}

type Headers = Record<string, string | number | undefined>;

function failure(error: unknown): Failure {
  return typeof error === 'object' && error !== null ? error : {};
}

/** The installation is waiting out a rate limit, so the request was not sent. */
export class RateLimitPause extends Error {
  constructor(readonly until: number) {
    super("GitHub's rate limit for this installation is used up.");
  }
}

export function statusOf(error: unknown): number | undefined {
  return failure(error).status;
}

export function hasGraphqlError(error: unknown, type?: string): boolean {
  const { errors } = failure(error);
  return Array.isArray(errors) && errors.some((entry) => type === undefined || entry.type === type);
}

/** How many milliseconds GitHub wants us to wait, if this is a primary or a secondary rate limit. */
export function rateLimitWait(error: unknown, now: number = Date.now()): number | undefined {
  if (error instanceof RateLimitPause) return Math.max(0, error.until - now);
  const { status, message = '', response, headers = response?.headers ?? {} } = failure(error);
  const inGraphql = hasGraphqlError(error, 'RATE_LIMITED');
  if (status !== 403 && status !== 429 && !inGraphql) return undefined;
  const retryAfter = Number(headers['retry-after']);
  if (retryAfter >= 0) return retryAfter * 1000;
  const reset = Number(headers['x-ratelimit-reset']);
  if (Number(headers['x-ratelimit-remaining']) === 0 && reset > 0) return Math.max(1000, reset * 1000 - now);
  return status === 429 || inGraphql || /rate limit|abuse detection/i.test(message) ? SECONDARY_LIMIT_WAIT : undefined;
}

/** A 5xx, a timeout or a broken connection: a write may or may not have happened. */
export function isUncertain(error: unknown): boolean {
  const { status = 0, message = '' } = failure(error);
  return status >= 500 || (hasGraphqlError(error) && message.includes('Something went wrong'));
}

/** GitHub understood and said no, so asking again will not help. */
export function isRefusal(error: unknown): boolean {
  if (rateLimitWait(error) !== undefined || isUncertain(error)) return false;
  return REFUSALS.has(statusOf(error) ?? 0) || hasGraphqlError(error);
}

/** Turns a 404 into nothing. */
export async function unlessMissing<Value>(request: Promise<Value>): Promise<Value | undefined> {
  try {
    return await request;
  } catch (error) {
    if (statusOf(error) === 404) return undefined;
    throw error;
  }
}
