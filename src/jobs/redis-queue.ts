import { createHash, randomUUID } from 'node:crypto';
import { Queue as BullQueue, DelayedError, type Job, PRIORITY_LIMIT, Worker } from 'bullmq';
import { Redis } from 'ioredis';
import type { NewJob } from './job.js';
import {
  type ConsumeOptions,
  type Consumer,
  type Depth,
  KEEP_NOTICES_MS,
  NO_PROGRESS,
  type Notice,
  type Process,
  type Progress,
  type Queue,
  REMEMBER_IDS_MS,
  type Standing,
} from './queue.js';
import { ACQUIRE, ADMIT, RELEASE, RENEW, SUPERSEDE } from './redis-scripts.js';

/** Holds the version of everything that is stored. */
const PREFIX = 'wirecheck:v1';
const QUEUE_NAME = 'jobs';
const COUNTERS = `${PREFIX}:counters`;
const NOTICES = `${PREFIX}:notices`;
const BUSY_KEY_WAIT_MS = 250;
/** Well inside the ten seconds that GitHub waits for an answer. */
const COMMAND_TIMEOUT_MS = 5000;

interface Stored {
  job: NewJob;
  seq: number;
  turn: number;
  progress: Progress;
}

export class RedisQueue implements Queue {
  private readonly jobs: BullQueue<Stored>;

  private constructor(
    private readonly url: string,
    private readonly redis: Redis,
    onError: (error: unknown) => void,
  ) {
    this.jobs = new BullQueue(QUEUE_NAME, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } });
    this.jobs.on('error', onError);
  }

  /** While Redis is away, calls fail at once: a webhook must not be answered as if its job were stored. */
  static async connect(url: string, onError: (error: unknown) => void): Promise<RedisQueue> {
    const redis = new Redis(url, {
      lazyConnect: true,
      enableOfflineQueue: false,
      commandTimeout: COMMAND_TIMEOUT_MS,
      enableAutoPipelining: true,
    });
    let cause = 'the connection was closed';
    redis.on('error', (error: Error) => {
      cause = error.message;
    });
    try {
      await redis.connect();
    } catch {
      redis.disconnect();
      throw new Error(`Redis cannot be reached at REDIS_URL: ${cause}`);
    }
    return new RedisQueue(url, redis, onError);
  }

  /** Each step can be repeated, so a redelivery completes an `add` that was cut short. */
  async add(job: NewJob): Promise<void> {
    const keys = keysOf(job);
    const ticket = await this.script(ADMIT, [keys.seen, COUNTERS, keys.tenant], [REMEMBER_IDS_MS]);
    if (typeof ticket !== 'string') return;
    const [seq = 0, turn = 0] = ticket.split(' ').map(Number);
    await this.jobs.add(
      'job',
      { job, seq, turn, progress: NO_PROGRESS },
      {
        jobId: `job-${seq}`,
        // When the numbers wrap, the jobs then waiting yield to newer ones until the queue next runs dry.
        priority: 1 + (turn % PRIORITY_LIMIT),
        // The runner handles a job's own errors. One that gets here comes from Redis, and must not lose the job.
        attempts: 1000,
        backoff: { type: 'fixed', delay: 1000 },
        removeOnComplete: true,
        removeOnFail: 100,
      },
    );
    if (job.supersedes !== undefined) await this.script(SUPERSEDE, [keys.newest], [seq, REMEMBER_IDS_MS]);
  }

  consume(process: Process, { concurrency, leaseMs, onError }: ConsumeOptions): Consumer {
    const connection = new Redis(this.url, { maxRetriesPerRequest: null });
    const running = new Set<Promise<void>>();
    const take = (entry: Job<Stored>, token?: string): Promise<void> => {
      const turn = this.take(entry, token, process, leaseMs).finally(() => running.delete(turn));
      running.add(turn);
      return turn;
    };
    const worker = new Worker<Stored>(QUEUE_NAME, take, {
      connection,
      prefix: PREFIX,
      concurrency,
      lockDuration: leaseMs,
      stalledInterval: Math.ceil(leaseMs / 2),
      maxStalledCount: 1000,
      runRetryDelay: 1000,
    });
    worker.on('error', onError).on('failed', (_: unknown, error: Error) => onError(error));
    return {
      stop: async (): Promise<void> => {
        // A gentle close would wait for an absent Redis for ever.
        await worker.close(this.redis.status !== 'ready');
        await Promise.allSettled(running);
        connection.disconnect();
      },
    };
  }

  async depth(): Promise<Depth> {
    const counts = await this.jobs.getJobCounts('waiting', 'prioritized', 'delayed', 'active');
    const { waiting = 0, prioritized = 0, delayed = 0, active = 0 } = counts;
    return { waiting: waiting + prioritized, delayed, running: active };
  }

  async announce(payload: unknown): Promise<void> {
    // Positions are times, which lets old notices go, and are raised where two would be equal.
    const append = `
      local last = redis.call('ZRANGE', KEYS[1], -1, -1, 'WITHSCORES')[2]
      local position = string.format('%d', math.max(tonumber(ARGV[1]), (tonumber(last) or 0) + 1))
      redis.call('ZREMRANGEBYSCORE', KEYS[1], 0, ARGV[1] - ARGV[2])
      redis.call('ZADD', KEYS[1], position, '{"position":' .. position .. ',"payload":' .. ARGV[3] .. '}')`;
    await this.script(append, [NOTICES], [Date.now(), KEEP_NOTICES_MS, JSON.stringify(payload)]);
  }

  async noticesAfter(position: number): Promise<Notice[]> {
    const notices = await this.redis.zrangebyscore(NOTICES, `(${position}`, '+inf');
    return notices.map((notice) => JSON.parse(notice));
  }

  async close(): Promise<void> {
    await this.jobs.close();
    this.redis.disconnect();
  }

  private async take(entry: Job<Stored>, token: string | undefined, process: Process, leaseMs: number): Promise<void> {
    const delay = await this.exclusively(entry, process, leaseMs);
    if (delay === undefined) {
      await this.redis.set(keysOf(entry.data.job).seen, 'done', 'PX', REMEMBER_IDS_MS);
      return;
    }
    await entry.moveToDelayed(Math.ceil(Date.now() + delay), token);
    throw new DelayedError();
  }

  private async exclusively(entry: Job<Stored>, process: Process, leaseMs: number): Promise<number | undefined> {
    const { job, seq, turn, progress } = entry.data;
    const { lock, newest, seen } = keysOf(job);
    const holder = randomUUID();
    const started = String(progress.attempts > 0);
    const status = await this.script(ACQUIRE, [lock, newest, seen, COUNTERS], [holder, leaseMs, seq, turn, started]);
    if (status !== 'held') return status === 'busy' ? BUSY_KEY_WAIT_MS : undefined;
    try {
      return await process({
        job,
        progress,
        save: (next: Progress) => entry.updateData({ ...entry.data, progress: next }),
        renew: () => this.script(RENEW, [lock, newest], [holder, leaseMs, seq]) as Promise<Standing>,
      });
    } finally {
      await this.script(RELEASE, [lock], [holder]);
    }
  }

  private script(source: string, keys: string[], values: (string | number)[]): Promise<unknown> {
    return this.redis.eval(source, keys.length, ...keys, ...values);
  }
}

function keysOf({ id, key, tenant, supersedes }: NewJob): Record<'seen' | 'tenant' | 'lock' | 'newest', string> {
  const name = (kind: string, ...parts: unknown[]): string =>
    `${PREFIX}:${kind}:${createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 22)}`;
  return {
    seen: name('seen', id),
    tenant: name('tenant', tenant),
    lock: name('lock', key),
    newest: name('newest', key, supersedes),
  };
}
