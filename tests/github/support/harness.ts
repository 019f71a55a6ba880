import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Probot } from 'probot';
import { afterEach, beforeEach } from 'vitest';
import type { ReviewResult } from '../../../src/findings/results.js';
import { AppOctokit } from '../../../src/github/api/app-octokit.js';
import { createJobHandler } from '../../../src/github/job-handler.js';
import type { Analyser, ReviewRequest } from '../../../src/github/ports.js';
import { registerWebhooks } from '../../../src/github/webhooks.js';
import type { JobContext, JobHandler, NewJob } from '../../../src/jobs/job.js';
import { type Files, LocalGitHub, type Repository } from '../../support/local-github/index.js';
import { analyseMarkers } from './marker-analyser.js';

/** The GitHub layer in this process, over HTTP, with jobs that run only when a test says so. */
export class Harness {
  github!: LocalGitHub;
  repository!: Repository;
  app!: Probot;
  handler!: JobHandler;
  jobs: NewJob[] = [];
  analysed: ReviewRequest[] = [];
  forgotten: unknown[] = [];
  /** Runs at the end of each analysis, and may change its result. */
  afterAnalysis: (result: ReviewResult) => unknown = () => {};

  async start(): Promise<() => Promise<void>> {
    const github = await LocalGitHub.start();
    const { id: appId, privateKey, webhookSecret: secret } = github.app;
    const app = new Probot({
      appId,
      privateKey,
      secret,
      baseUrl: github.apiUrl,
      Octokit: AppOctokit,
      logLevel: 'fatal',
    });
    const seen = new Set<string>();
    const enqueue = async (job: NewJob) => {
      if (!seen.has(job.id)) this.jobs.push(JSON.parse(JSON.stringify(job)));
      seen.add(job.id);
    };
    const analyser: Analyser = {
      review: async (request) => {
        this.analysed.push(request);
        const analysis = analyseMarkers(this.repository.git, request.baseSha ?? request.baseRef, request.headSha);
        await this.afterAnalysis(analysis.result);
        return analysis;
      },
      forget: async (...ids) => void this.forgotten.push(ids),
    };
    registerWebhooks(app, enqueue);
    const middleware = await app.getNodeMiddleware();
    const server = createServer((request, response) => void middleware(request, response));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    github.webhooks.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${app.webhookPath}`;
    Object.assign(this, new Harness(), {
      github,
      app,
      repository: github.createRepository('acme/shop', { 'README.md': 'Shop\n' }),
      handler: createJobHandler({ app, analyser, enqueue }),
    });
    return async () => {
      await github.stop();
      server.close();
      server.closeAllConnections();
    };
  }

  /** Takes the oldest job off the queue. */
  next(): unknown {
    return this.jobs.shift()?.payload;
  }

  run(payload: unknown, context: Partial<JobContext> = {}): Promise<void> {
    const defaults = { signal: new AbortController().signal, attempt: 1, stillOwner: async () => true };
    return this.handler.run(payload, { ...defaults, ...context });
  }

  async drain(): Promise<void> {
    while (this.jobs.length > 0) {
      await this.run(this.next());
      await this.github.webhooks.settled();
    }
  }

  /** Opens a pull request and lets its review finish. */
  async reviewed(files: Files, options: { fork?: boolean; draft?: boolean } = {}) {
    const pull = await this.repository.openPullRequest({ files, ...options });
    await this.drain();
    return pull;
  }

  /** Does something on GitHub and lets the App finish answering. */
  async after(action: Promise<unknown>): Promise<void> {
    await action;
    await this.drain();
  }
}

export function setUpHarness(): Harness {
  const harness = new Harness();
  let stop: () => Promise<void>;
  beforeEach(async () => {
    stop = await harness.start();
  });
  afterEach(() => stop());
  return harness;
}

export function markers(amount: number, severity = 'error'): string {
  return Array.from({ length: amount }, (_, index) => `${severity} N${index}x\n`).join('');
}
