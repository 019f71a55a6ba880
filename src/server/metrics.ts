import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Observer } from '../github/ports.js';
import type { Queue } from '../jobs/queue.js';
import type { Turn } from '../jobs/runner.js';

const SECONDS = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300];
const RATE_LIMIT_WINDOW_MS = 3_600_000;
/** A series for each of thousands of installations would swamp Prometheus. */
const LOWEST_RATE_LIMITS = 10;

export class Metrics implements Observer {
  private readonly registry = new Registry();
  private readonly rateLimits = new Map<number, { remaining: number; at: number }>();
  private readonly depth = this.gauge('queue_jobs', 'Jobs in the queue.', 'state');
  private readonly rateLimit = this.gauge('github_rate_limit_remaining', 'REST requests left.', 'installation');
  private readonly webhooks = this.counter('webhooks_total', 'Deliveries answered.', 'status');
  private readonly jobs = this.counter('jobs_total', 'Turns that jobs took.', 'outcome');
  private readonly reviews = this.counter('reviews_total', 'Checks concluded.', 'outcome');
  private readonly jobTime = this.histogram('job_seconds', 'Time of one turn of a job, GitHub calls included.', []);
  private readonly reviewTime = this.histogram('review_seconds', 'Time to fetch, and to analyse, a change.', ['phase']);

  constructor(private readonly queue: Queue) {
    collectDefaultMetrics({ register: this.registry });
  }

  get contentType(): string {
    return this.registry.contentType;
  }

  webhookAnswered(status: number): void {
    this.webhooks.inc({ status });
  }

  turnTaken({ outcome, milliseconds }: Turn): void {
    this.jobs.inc({ outcome });
    this.jobTime.observe(milliseconds / 1000);
  }

  phaseEnded(phase: string, milliseconds: number): void {
    this.reviewTime.observe({ phase }, milliseconds / 1000);
  }

  concluded(outcome: string): void {
    this.reviews.inc({ outcome });
  }

  rateLimitLeft(installationId: number, remaining: number): void {
    this.rateLimits.set(installationId, { remaining, at: Date.now() });
  }

  /** With the queue out of reach its depth is left out, and the rest still shows. */
  async render(): Promise<string> {
    const depth = await this.queue.depth().catch(() => ({}));
    this.depth.reset();
    for (const [state, count] of Object.entries<number>({ ...depth })) this.depth.set({ state }, count);
    this.rateLimit.reset();
    const lowest = [...this.rateLimits]
      .filter(([, { at }]) => at > Date.now() - RATE_LIMIT_WINDOW_MS)
      .sort(([, a], [, b]) => a.remaining - b.remaining)
      .slice(0, LOWEST_RATE_LIMITS);
    for (const [installation, { remaining }] of lowest) this.rateLimit.set({ installation }, remaining);
    return this.registry.metrics();
  }

  private gauge(name: string, help: string, label: string): Gauge {
    return new Gauge({ name: `wirecheck_${name}`, help, labelNames: [label], registers: [this.registry] });
  }

  private counter(name: string, help: string, label: string): Counter {
    return new Counter({ name: `wirecheck_${name}`, help, labelNames: [label], registers: [this.registry] });
  }

  private histogram(name: string, help: string, labelNames: string[]): Histogram {
    return new Histogram({ name: `wirecheck_${name}`, help, labelNames, buckets: SECONDS, registers: [this.registry] });
  }
}
