import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { JobHandler, NewJob } from '../../src/jobs/job.js';
import { openQueue, type QueueLocation } from '../../src/jobs/open-queue.js';
import type { Queue } from '../../src/jobs/queue.js';
import { Runner, type RunnerOptions, type Turn } from '../../src/jobs/runner.js';
import { waitFor } from '../support/local-github/driver/wait.js';
import { freePort, hasRedis, startRedis } from '../support/redis.js';

let location: QueueLocation;
let cleanups: (() => unknown)[];
let turns: Turn[];

beforeEach(() => {
  location = { dataFolder: mkdtempSync(join(tmpdir(), 'queue-')) };
  cleanups = [() => rmSync(location.dataFolder, { recursive: true })];
  turns = [];
});
afterEach(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

async function open(): Promise<Queue> {
  const queue = await openQueue(location, () => {});
  cleanups.push(() => queue.close());
  return queue;
}

async function work(handler: Partial<JobHandler>, options: Partial<RunnerOptions> = {}): Promise<Runner> {
  const runner = new Runner(
    await open(),
    { run: async () => {}, giveUp: async () => {}, retryDelay: () => undefined, ...handler },
    {
      concurrency: 1,
      maxAttempts: 3,
      retryMs: 1,
      leaseMs: 30_000,
      onTurn: (turn) => turns.push(turn),
      onError() {},
      ...options,
    },
  );
  cleanups.push(() => runner.drain(0));
  return runner;
}

const job = (id: string, fields: Partial<NewJob> = {}): NewJob => ({
  id,
  key: id,
  tenant: 't',
  payload: id,
  ...fields,
});
const history = () => turns.map((turn) => `${turn.job.id} ${turn.outcome}`);
const fail = () => Promise.reject(new Error('It broke'));
const idle = (queue: Queue) =>
  waitFor('an empty queue', async () => Object.values(await queue.depth()).every((count) => count === 0));

describe.each(['sqlite', ...(hasRedis ? ['redis'] : [])])('the %s queue', (backEnd) => {
  let queue: Queue;
  const add = async (...jobs: NewJob[]) => {
    for (const one of jobs) await queue.add(one);
  };

  beforeEach(async () => {
    if (backEnd === 'redis') {
      const redis = await startRedis();
      cleanups.push(redis.stop);
      location.redisUrl = redis.url;
    }
    queue = await open();
  });

  it('keeps a job and its payload for a worker that starts later', async () => {
    const payload = { text: 'é\n"\0', list: [1, null], empty: {} };
    await add(job('a:1', { payload }));
    expect(await queue.depth()).toEqual({ waiting: 1, delayed: 0, running: 0 });
    const run = vi.fn();
    await work({ run });
    await idle(queue);
    expect(run).toHaveBeenCalledExactlyOnceWith(payload, expect.objectContaining({ attempt: 1 }));
  });

  it('ignores a repeated id, while it waits and after it ran', async () => {
    await Promise.all([queue.add(job('a')), queue.add(job('a'))]);
    await work({});
    await idle(queue);
    await add(job('a'), job('b'));
    await idle(queue);
    expect(history()).toEqual(['a completed', 'b completed']);
  });

  it('runs different keys at once and one key never, across workers', async () => {
    const active: unknown[] = [];
    const overlaps: unknown[][] = [];
    const run = async (key: unknown) => {
      overlaps.push([...active, key]);
      active.push(key);
      await waitFor('both keys to run together', () => overlaps.some((keys) => keys.length > 1));
      await sleep(20);
      active.splice(active.indexOf(key), 1);
    };
    await add(...[...'xxxyyy'].map((key, index) => job(`${index}`, { key, payload: key })));
    await Promise.all([work({ run }, { concurrency: 3 }), work({ run }, { concurrency: 3 })]);
    await idle(queue);
    expect(overlaps).toHaveLength(6);
    expect(overlaps.filter((keys) => new Set(keys).size < keys.length)).toEqual([]);
  });

  it('replaces waiting jobs of the same key and kind only, and a repeat of an old one replaces nothing', async () => {
    const review = { key: 'k', supersedes: 'review' };
    await add(job('old', review), job('command', { key: 'k' }), job('other', { supersedes: 'review' }));
    await add(job('new', review), job('old', review));
    await work({});
    await idle(queue);
    expect(history()).toEqual(['command completed', 'other completed', 'new completed']);
  });

  it('aborts a superseded job, and starts its successor only when it has ended', async () => {
    const events: string[] = [];
    const run: JobHandler['run'] = async (name, { signal, stillOwner }) => {
      events.push(`${name} starts, owner ${await stillOwner()}`);
      if (name === 'new') return;
      await Promise.all([once(signal, 'abort'), add(job('new', { key: 'k', supersedes: 'review' }))]);
      await sleep(50);
      events.push(`old ends, owner ${await stillOwner()}`);
      throw signal.reason;
    };
    await add(job('old', { key: 'k', supersedes: 'review' }));
    await work({ run }, { concurrency: 2 });
    await idle(queue);
    expect(events).toEqual(['old starts, owner true', 'old ends, owner false', 'new starts, owner true']);
    expect(history()).toEqual(['old superseded', 'new completed']);
  });

  it('serves a quiet tenant within a round, and does not let it starve the busy one', async () => {
    const many = (tenant: string, count: number) =>
      Array.from({ length: count }, (_, n) => job(tenant + n, { tenant }));
    await add(...many('b', 12));
    await work({ run: async (name) => (name === 'b4' ? add(...many('q', 3)) : undefined) });
    await idle(queue);
    expect(turns.map((turn) => turn.job.tenant).join('')).toBe('bbbbbbqbqbqbbbb');
  });

  it('retries, then reports the failure until the report succeeds', async () => {
    const giveUp = vi.fn().mockImplementationOnce(fail).mockImplementationOnce(fail);
    const attempts: number[] = [];
    await add(job('a'));
    await work({ giveUp, run: (_, { attempt }) => fail().finally(() => attempts.push(attempt)) });
    await idle(queue);
    expect(attempts).toEqual([1, 2, 3]);
    expect(giveUp.mock.calls).toEqual(Array(3).fill(['a', new Error('It broke')]));
    expect(history().at(-1)).toBe('a failed');
  });

  it('gives up at once when a retry cannot help', async () => {
    await add(job('a'));
    await work({ run: fail, retryDelay: () => 'never' });
    await idle(queue);
    expect(history()).toEqual(['a failed']);
  });

  it('does not count a requested wait as an attempt', async () => {
    await add(job('a'));
    await work({ run: async (_, { attempt }) => (attempt < 6 ? fail() : undefined), retryDelay: () => 1 });
    await idle(queue);
    expect(turns.at(-1)).toMatchObject({ outcome: 'completed', attempt: 6 });
  });

  it('waits as long as the handler asks, and runs other jobs meanwhile', async () => {
    await add(job('limited'), job('other'));
    await work({ run: async (name) => (name === 'limited' ? fail() : undefined), retryDelay: () => 3_600_000 });
    await waitFor('both turns', async () => turns.length === 2 && (await queue.depth()).running === 0);
    expect(history()).toEqual(['limited retried', 'other completed']);
    expect(await queue.depth()).toEqual({ waiting: 0, delayed: 1, running: 0 });
  });

  it('keeps the lease of a job that outlasts it', async () => {
    const run = vi.fn(() => sleep(2500));
    await add(job('a'));
    await Promise.all([work({ run }, { leaseMs: 2000 }), work({ run }, { leaseMs: 2000 })]);
    await idle(queue);
    expect(history()).toEqual(['a completed']);
  });

  it.each([
    ['resumes the job of a killed worker', 2, 'a completed'],
    ['gives up a job that kills its worker in every attempt', 1, 'a failed'],
  ])('%s', async (_, maxAttempts, outcome) => {
    await add(job('a'));
    const victim = `
      import { openQueue } from './dist/jobs/open-queue.js';
      import { Runner } from './dist/jobs/runner.js';
      const run = () => process.kill(process.pid, 'SIGKILL');
      const options = { concurrency: 1, maxAttempts: 9, leaseMs: 1000, onTurn() {}, onError: console.error };
      new Runner(await openQueue(${JSON.stringify(location)}, console.error), { run }, options);`;
    const [, signal] = await once(spawn(process.execPath, ['--input-type=module', '-e', victim]), 'exit');
    expect(signal).toBe('SIGKILL');
    await work({}, { leaseMs: 2000, maxAttempts });
    await idle(queue);
    expect(history()).toEqual([outcome]);
  });

  it('drains: finishes the running job and leaves the rest', async () => {
    let draining: Promise<void> | undefined;
    const runner = await work({
      async run() {
        draining = runner.drain(60_000);
        await sleep(50);
      },
    });
    await add(job('a'), job('b'));
    await waitFor('the drain to begin', () => draining !== undefined);
    await draining;
    expect(history()).toEqual(['a completed']);
    expect(await queue.depth()).toEqual({ waiting: 1, delayed: 0, running: 0 });
  });

  it('hands back a job that outlasts the drain, without counting the attempt', async () => {
    const run = vi.fn(async (_, { signal }) => void (await once(signal, 'abort')));
    await add(job('a'));
    const runner = await work({ run });
    await waitFor('the job to start', () => run.mock.calls.length);
    await runner.drain(0);
    await work({}, { maxAttempts: 1 });
    await idle(queue);
    expect(history()).toEqual(['a interrupted', 'a completed']);
  });

  it('shows every notice to every reader', async () => {
    for (const payload of [{ n: 1 }, { n: 1 }, { n: 2 }]) await queue.announce(payload);
    const all = await (await open()).noticesAfter(0);
    expect(all.map(({ payload }) => payload)).toEqual([{ n: 1 }, { n: 1 }, { n: 2 }]);
    expect(await queue.noticesAfter(all[0].position)).toEqual(all.slice(1));
  });
});

it('refuses a database that a newer version wrote, and a file that is no database', async () => {
  const file = join(location.dataFolder, 'queue.db');
  writeFileSync(file, 'not a database'.repeat(100));
  await expect(open()).rejects.toThrow(`The job queue ${file} cannot be opened`);
  rmSync(file);
  new Database(file).exec('PRAGMA user_version = 99');
  await expect(open()).rejects.toThrow('a newer wirecheck wrote it');
});

it('says that Redis is out of reach without showing its password', async () => {
  location.redisUrl = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  await expect(open()).rejects.toThrow(/^Redis cannot be reached at REDIS_URL: connect ECONNREFUSED [\d.:]+$/);
});

it.runIf(hasRedis)('refuses jobs while Redis is away, and carries on when it is back', async () => {
  const redis = await startRedis();
  location.redisUrl = redis.url;
  const queue = await open();
  await work({});
  await redis.stop();
  await expect(queue.add(job('a'))).rejects.toThrow();
  cleanups.unshift((await startRedis(redis.port)).stop);
  await waitFor('a new connection', () => queue.depth().catch(() => undefined));
  await queue.add(job('a'));
  await idle(queue);
  expect(history()).toEqual(['a completed']);
});
