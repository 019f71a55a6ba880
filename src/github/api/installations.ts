import { Octokit } from '@octokit/rest';
import type { Probot } from 'probot';
import type { JobContext } from '../../jobs/job.js';
import type { Repository } from '../jobs.js';
import type { Observer } from '../ports.js';
import { fetchWithTimeout } from './app-octokit.js';
import { RateLimitPause, rateLimitWait, statusOf } from './errors.js';
import { withRetries } from './retry.js';

/** GitHub as one job sees it. */
export interface Client {
  octokit: Octokit;
  repo: { owner: string; repo: string };
  app: Identity;
}

interface Identity {
  id: number;
  slug: string;
}

interface Token {
  value: string;
  expires: number;
}

/** A token must outlast the job that takes it. */
const TOKEN_MARGIN = 20 * 60_000;
const MAX_TOKENS = 10_000;

const QUIET = { debug: (): void => {}, info: (): void => {}, warn: (): void => {}, error: (): void => {} };

export function isOwnComment({ app }: Client, comment: { user: { login: string; type: string } | null }): boolean {
  return comment.user?.type === 'Bot' && comment.user.login === `${app.slug}[bot]`;
}

/** Hands out tokens and clients, each for one repository, and remembers who must wait for a rate limit. */
export class Installations {
  readonly #tokens = new Map<string, Token>();
  readonly #pausedUntil = new Map<number, number>();
  #identity: Identity | undefined;

  constructor(
    private readonly app: Probot,
    private readonly observer: Observer | undefined,
  ) {}

  /** For git, which handles what strangers wrote. */
  readToken(repository: Repository): Promise<string> {
    return this.#token(repository, 'read');
  }

  forgetTokens({ id }: Repository): void {
    for (const scope of ['read', 'api']) this.#tokens.delete(`${id} ${scope}`);
  }

  /** Reads are retried. Writes are not, and are refused once the job has lost its turn. */
  async client(repository: Repository, context?: JobContext): Promise<Client> {
    const { baseUrl } = (await this.app.auth()).request.endpoint.DEFAULTS;
    const octokit = new Octokit({
      auth: await this.#token(repository, 'api'),
      baseUrl,
      userAgent: 'wirecheck',
      request: { fetch: fetchWithTimeout },
      log: QUIET,
    });
    octokit.hook.wrap('request', async (request, options) => {
      context?.signal.throwIfAborted();
      const send = (): Promise<Awaited<ReturnType<typeof request>>> =>
        this.#watched(repository, async () => request(options));
      if (options.method === 'GET' || String(options.query).startsWith('query')) return withRetries(send);
      if (context && !(await context.stillOwner())) throw new Error('A newer job has taken over.');
      return send();
    });
    return { octokit, repo: { owner: repository.owner, repo: repository.name }, app: await this.#whoAmI() };
  }

  async #watched<Response extends { headers: Record<string, unknown> }>(
    repository: Repository,
    send: () => Promise<Response>,
  ): Promise<Response> {
    const { installationId } = repository;
    // Requests sent during a rate limit can get an App banned.
    const pausedUntil = this.#pausedUntil.get(installationId) ?? 0;
    if (pausedUntil > Date.now()) throw new RateLimitPause(pausedUntil);
    this.#pausedUntil.delete(installationId);
    try {
      const response = await send();
      const remaining = Number(response.headers['x-ratelimit-remaining']);
      if (remaining >= 0 && response.headers['x-ratelimit-resource'] !== 'graphql') {
        this.observer?.rateLimitLeft(installationId, remaining);
      }
      return response;
    } catch (error) {
      const wait = rateLimitWait(error);
      if (wait !== undefined) this.#pausedUntil.set(installationId, Date.now() + wait);
      if (statusOf(error) === 401) this.forgetTokens(repository);
      throw error;
    }
  }

  async #whoAmI(): Promise<Identity> {
    if (this.#identity) return this.#identity;
    const octokit = await this.app.auth();
    const { data } = await withRetries(() => octokit.rest.apps.getAuthenticated());
    if (!data?.slug) throw new Error('GitHub did not say which App this is.');
    this.#identity = { id: data.id, slug: data.slug };
    return this.#identity;
  }

  async #token({ id, installationId }: Repository, scope: 'read' | 'api'): Promise<string> {
    const key = `${id} ${scope}`;
    const cached = this.#tokens.get(key);
    if (cached && cached.expires - TOKEN_MARGIN > Date.now()) return cached.value;
    // Probot's own `auth({ type: 'installation' })` would ignore the base URL of an Enterprise Server.
    const octokit = await this.app.auth();
    const { data } = await withRetries(() =>
      octokit.rest.apps.createInstallationAccessToken({
        installation_id: installationId,
        repository_ids: [id],
        ...(scope === 'read' && { permissions: { contents: 'read' as const } }),
      }),
    );
    if (this.#tokens.size >= MAX_TOKENS) this.#tokens.clear();
    this.#tokens.set(key, { value: data.token, expires: Date.parse(data.expires_at) });
    return data.token;
  }
}
