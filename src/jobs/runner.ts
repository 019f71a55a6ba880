import type { JobHandler, NewJob } from './job.js';
import type { Consumer, Lease, Progress, Queue, Standing } from './queue.js';

export type Outcome = 'completed' | 'retried' | 'superseded' | 'interrupted' | 'failed' | 'abandoned';

export interface Turn {
  job: NewJob;
  outcome: Outcome;
  attempt: number;
  milliseconds: number;
  error?: unknown;
}

export interface RunnerOptions {
  concurrency: number;
  maxAttempts: number;
  /** The wait before the first retry. Each later one is twice as long. */
  retryMs: number;
  leaseMs: number;
  /** Wraps each turn, for instance to tag what it logs. */
  around?<T>(job: NewJob, turn: () => Promise<T>): Promise<T>;
  onTurn(turn: Turn): void;
  onError(error: unknown): void;
}

interface Verdict {
  outcome: Outcome;
  delay?: number;
  error?: unknown;
}

const MAX_BACKOFF_MS = 10 * 60_000;
/** At the longest back-off, this is about a day. */
const MAX_FAILURE_REPORTS = 180;
const MAX_EXCUSED_WAITS = 20;
const MAX_HEARTBEAT_MS = 1000;

/** Runs a queue's jobs: retries them, aborts the superseded, and has the handler report those that fail for good. */
export class Runner {
  private readonly consumer: Consumer;
  private readonly running = new Set<AbortController>();

  constructor(
    queue: Queue,
    private readonly handler: JobHandler,
    private readonly options: RunnerOptions,
  ) {
    const process = (lease: Lease): Promise<number | undefined> =>
      options.around?.(lease.job, () => this.takeTurn(lease)) ?? this.takeTurn(lease);
    this.consumer = queue.consume(process, options);
  }

  /** Lets running jobs finish for `graceMs`, then aborts them and hands them back to the queue. */
  async drain(graceMs: number): Promise<void> {
    const timer = setTimeout(() => {
      for (const controller of this.running) controller.abort(new Error('The worker is shutting down.'));
    }, graceMs);
    try {
      await this.consumer.stop();
    } finally {
      clearTimeout(timer);
    }
  }

  private async takeTurn(lease: Lease): Promise<number | undefined> {
    const started = performance.now();
    const hold = new Hold(lease, this.options);
    this.running.add(hold.controller);
    try {
      const { delay, ...verdict } = await this.decide(lease, hold);
      const milliseconds = performance.now() - started;
      this.options.onTurn({ ...verdict, job: lease.job, attempt: lease.progress.attempts, milliseconds });
      return delay;
    } finally {
      hold.end();
      this.running.delete(hold.controller);
    }
  }

  private async decide(lease: Lease, hold: Hold): Promise<Verdict> {
    if (!(await hold.check())) return hold.verdict();
    const { attempts, excused, failure } = lease.progress;
    if (failure) return this.report(lease, failure);
    if (attempts - excused >= this.options.maxAttempts) {
      return this.report(lease, { message: `The worker stopped in each of ${attempts} attempts.`, reports: 0 });
    }
    await record(lease, { attempts: attempts + 1 });
    try {
      const context = { signal: hold.controller.signal, attempt: attempts + 1, stillOwner: () => hold.check() };
      await this.handler.run(lease.job.payload, context);
      // A handler may answer an abort by returning, with its work undone.
      if (!hold.controller.signal.aborted) return { outcome: 'completed' };
    } catch (error) {
      if ((await hold.check()) && !hold.controller.signal.aborted) return this.retryOrReport(lease, error);
    }
    if (hold.standing === 'held') await record(lease, { excused: excused + 1 });
    return hold.verdict();
  }

  private async retryOrReport(lease: Lease, error: unknown): Promise<Verdict> {
    const asked = this.handler.retryDelay(error);
    if (typeof asked === 'number' && lease.progress.excused < MAX_EXCUSED_WAITS) {
      await record(lease, { excused: lease.progress.excused + 1 });
    }
    const counted = lease.progress.attempts - lease.progress.excused;
    if (asked !== 'never' && counted < this.options.maxAttempts) {
      return { outcome: 'retried', delay: asked ?? this.backoff(counted), error };
    }
    return this.report(lease, { message: error instanceof Error ? error.message : String(error), reports: 0 });
  }

  private async report(lease: Lease, { message, reports }: NonNullable<Progress['failure']>): Promise<Verdict> {
    const failure = new Error(message);
    if (reports >= MAX_FAILURE_REPORTS) return { outcome: 'abandoned', error: failure };
    await record(lease, { failure: { message, reports: reports + 1 } });
    try {
      await this.handler.giveUp(lease.job.payload, failure);
      return { outcome: 'failed', error: failure };
    } catch (error) {
      const asked = this.handler.retryDelay(error);
      if (asked === 'never') return { outcome: 'abandoned', error };
      return { outcome: 'retried', delay: asked ?? this.backoff(reports + 1), error };
    }
  }

  /** Jitter keeps jobs that failed together from retrying together. */
  private backoff(failures: number): number {
    return Math.min(this.options.retryMs * 2 ** (failures - 1), MAX_BACKOFF_MS) * (0.75 + Math.random() / 4);
  }
}

async function record(lease: Lease, change: Partial<Progress>): Promise<void> {
  lease.progress = { ...lease.progress, ...change };
  await lease.save(lease.progress);
}

/** Keeps a lease alive, and aborts its job as soon as the job is no longer this worker's to finish. */
class Hold {
  readonly controller = new AbortController();
  standing: Standing = 'held';
  private readonly heartbeat: NodeJS.Timeout;
  private readonly lapse: NodeJS.Timeout;

  constructor(
    private readonly lease: Lease,
    { leaseMs, onError }: RunnerOptions,
  ) {
    this.heartbeat = setInterval(() => this.check().catch(onError), Math.min(leaseMs / 4, MAX_HEARTBEAT_MS));
    // With the store out of reach nothing says that the lease is lost, but another worker may have it by now.
    this.lapse = setTimeout(() => this.settle('lost'), leaseMs);
  }

  async check(): Promise<boolean> {
    if (this.standing !== 'lost') this.settle(await this.lease.renew());
    return this.standing === 'held';
  }

  verdict(): Verdict {
    return this.standing === 'superseded' ? { outcome: 'superseded' } : { outcome: 'interrupted', delay: 0 };
  }

  end(): void {
    clearInterval(this.heartbeat);
    clearTimeout(this.lapse);
  }

  private settle(standing: Standing): void {
    if (standing !== 'lost') this.lapse.refresh();
    if (standing === 'held' || this.standing === 'lost') return;
    this.standing = standing;
    this.controller.abort(
      new Error(standing === 'lost' ? 'The job lost its lease.' : 'A newer job replaced this one.'),
    );
  }
}
