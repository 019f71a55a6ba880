import { randomUUID } from 'node:crypto';
import { setImmediate as nextTick } from 'node:timers/promises';
import type Database from 'libsql';
import type { NewJob } from './job.js';
import {
  type ConsumeOptions,
  type Consumer,
  type Depth,
  KEEP_NOTICES_MS,
  type Lease,
  NO_PROGRESS,
  type Notice,
  type Process,
  type Progress,
  type Queue,
  REMEMBER_IDS_MS,
  type Standing,
} from './queue.js';
import { openDatabase } from './sqlite-schema.js';

const POLL_MS = 200;

// A job's turn follows its tenant's last, or the turn now being served. So a newcomer waits one round at most.
const INSERT = `
  INSERT INTO jobs (key, tenant, supersedes, job, progress, turn)
  VALUES (:key, :tenant, :supersedes, :job, :progress,
    1 + max((SELECT turn FROM clock), coalesce((SELECT max(turn) FROM jobs WHERE tenant = :tenant), 0)))`;

const NEXT = `
  SELECT seq, turn, job, progress FROM jobs AS candidate
  WHERE ready_at <= :now AND NOT EXISTS (SELECT 1 FROM jobs WHERE key = candidate.key AND held_until > :now)
  ORDER BY turn, seq LIMIT 1`;

const DEPTH = `
  SELECT count(*) FILTER (WHERE held_until <= :now AND ready_at <= :now) AS waiting,
         count(*) FILTER (WHERE held_until <= :now AND ready_at > :now) AS delayed,
         count(*) FILTER (WHERE held_until > :now) AS running
  FROM jobs`;

type Values = Record<string, string | number | null>;
type Claim = { seq: number; holder: string };

export class SqliteQueue implements Queue {
  private readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();
  private readonly wakers = new Set<() => void>();
  private batch?: { jobs: NewJob[]; stored: Promise<void> };

  constructor(file: string) {
    this.database = openDatabase(file);
  }

  /** Jobs that arrive together share one write to the disk. */
  add(job: NewJob): Promise<void> {
    this.batch ??= { jobs: [], stored: nextTick().then(() => this.storeBatch()) };
    this.batch.jobs.push(job);
    return this.batch.stored;
  }

  consume(process: Process, { concurrency, leaseMs, onError }: ConsumeOptions): Consumer {
    const running = new Set<Promise<void>>();
    const wake = (): void => {
      try {
        while (this.wakers.has(wake) && running.size < concurrency) {
          const claimed = this.claim(leaseMs);
          if (!claimed) return;
          const turn = process(claimed.lease)
            .then((delay) => this.release(claimed.claim, delay))
            .catch(onError)
            // Jobs that end at once must not keep the event loop from webhooks.
            .then(() => nextTick())
            .then(() => {
              running.delete(turn);
              wake();
            });
          running.add(turn);
        }
      } catch (error) {
        onError(error);
      }
    };
    const poll = setInterval(wake, POLL_MS);
    this.wakers.add(wake);
    setImmediate(wake);
    return {
      stop: async (): Promise<void> => {
        clearInterval(poll);
        this.wakers.delete(wake);
        await Promise.all(running);
      },
    };
  }

  async depth(): Promise<Depth> {
    const [depth = { waiting: 0, delayed: 0, running: 0 }] = this.select<Depth>(DEPTH, { now: Date.now() });
    return depth;
  }

  async announce(payload: unknown): Promise<void> {
    const now = Date.now();
    this.change('DELETE FROM notices WHERE at < :oldest', { oldest: now - KEEP_NOTICES_MS });
    this.change('INSERT INTO notices (payload, at) VALUES (:payload, :now)', { payload: JSON.stringify(payload), now });
  }

  async noticesAfter(position: number): Promise<Notice[]> {
    const sql = 'SELECT position, payload FROM notices WHERE position > :position ORDER BY position';
    const rows = this.select<{ position: number; payload: string }>(sql, { position });
    return rows.map((row) => ({ position: row.position, payload: JSON.parse(row.payload) }));
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.batch?.stored]);
    this.statements.clear();
    this.database.close();
  }

  private storeBatch(): void {
    const jobs = this.batch?.jobs ?? [];
    this.batch = undefined;
    const now = Date.now();
    this.atomically(() => {
      this.change('DELETE FROM seen WHERE at < :oldest', { oldest: now - REMEMBER_IDS_MS });
      for (const job of jobs) this.store(job, now);
    });
    for (const wake of this.wakers) setImmediate(wake);
  }

  private store(job: NewJob, now: number): void {
    const { id, key, tenant, supersedes = null } = job;
    if (!this.change('INSERT OR IGNORE INTO seen VALUES (:id, :now)', { id, now })) return;
    const replaced = 'key = :key AND supersedes = :supersedes';
    this.change(`DELETE FROM jobs WHERE ${replaced} AND holder IS NULL`, { key, supersedes });
    this.change(`UPDATE jobs SET superseded = 1 WHERE ${replaced}`, { key, supersedes });
    this.change(INSERT, { key, tenant, supersedes, job: JSON.stringify(job), progress: JSON.stringify(NO_PROGRESS) });
  }

  private claim(leaseMs: number): { claim: Claim; lease: Lease } | undefined {
    return this.atomically(() => {
      const now = Date.now();
      const [row] = this.select<{ seq: number; turn: number; job: string; progress: string }>(NEXT, { now });
      if (!row) return undefined;
      const claim = { seq: row.seq, holder: randomUUID() };
      const hold = 'UPDATE jobs SET holder = :holder, held_until = :until WHERE seq = :seq';
      this.change(hold, { ...claim, until: now + leaseMs });
      this.change('UPDATE clock SET turn = max(turn, :turn)', { turn: row.turn });
      const lease: Lease = {
        job: JSON.parse(row.job),
        progress: JSON.parse(row.progress),
        save: async (progress: Progress) => this.save(claim, progress),
        renew: async () => this.renew(claim, leaseMs),
      };
      return { claim, lease };
    });
  }

  private save(claim: Claim, progress: Progress): void {
    const sql = 'UPDATE jobs SET progress = :progress WHERE seq = :seq AND holder = :holder';
    this.change(sql, { ...claim, progress: JSON.stringify(progress) });
  }

  private renew(claim: Claim, leaseMs: number): Standing {
    const now = Date.now();
    const mine = 'seq = :seq AND holder = :holder AND held_until > :now';
    const read = `SELECT superseded, held_until FROM jobs WHERE ${mine}`;
    const [row] = this.select<{ superseded: number; held_until: number }>(read, { ...claim, now });
    if (!row) return 'lost';
    // A handler may ask many times a second, and each write waits for the disk.
    const worthWriting = row.held_until < now + leaseMs * 0.99;
    const extend = `UPDATE jobs SET held_until = :until WHERE ${mine}`;
    if (worthWriting && !this.change(extend, { ...claim, now, until: now + leaseMs })) return 'lost';
    return row.superseded ? 'superseded' : 'held';
  }

  private release(claim: Claim, delay: number | undefined): void {
    const mine = 'seq = :seq AND holder = :holder';
    if (delay === undefined) this.change(`DELETE FROM jobs WHERE ${mine}`, claim);
    else {
      const ready = Math.ceil(Date.now() + delay);
      this.change(`UPDATE jobs SET holder = NULL, held_until = 0, ready_at = :ready WHERE ${mine}`, {
        ...claim,
        ready,
      });
    }
  }

  private atomically<T>(work: () => T): T {
    return this.database.transaction(work).immediate();
  }

  private change(sql: string, values: Values): boolean {
    return this.prepared(sql).run(values).changes > 0;
  }

  private select<Row>(sql: string, values: Values): Row[] {
    return this.prepared(sql).all(values) as Row[];
  }

  private prepared(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}
