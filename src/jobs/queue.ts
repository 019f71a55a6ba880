import type { NewJob } from './job.js';

/** GitHub redelivers for this long. */
export const REMEMBER_IDS_MS = 3 * 24 * 3_600_000;
export const KEEP_NOTICES_MS = 30 * 24 * 3_600_000;

/** How far a job has come. It is stored before each step, so that a job which kills its worker still ends. */
export interface Progress {
  attempts: number;
  /** Attempts that do not count, because they ended in a requested wait or a shutdown. */
  excused: number;
  /** Set once retries have run out. */
  failure?: { message: string; reports: number };
}

export const NO_PROGRESS: Progress = { attempts: 0, excused: 0 };

export type Standing = 'held' | 'superseded' | 'lost';

/** One worker's exclusive hold on a job and its key. It lapses unless it is renewed. */
export interface Lease {
  job: NewJob;
  progress: Progress;
  save(progress: Progress): Promise<void>;
  renew(): Promise<Standing>;
}

/** Resolves to the milliseconds until the job's next turn, or to nothing when the job is over. */
export type Process = (lease: Lease) => Promise<number | undefined>;

export interface ConsumeOptions {
  concurrency: number;
  leaseMs: number;
  onError(error: unknown): void;
}

export interface Consumer {
  /** Takes no more jobs, and waits for the running ones. */
  stop(): Promise<void>;
}

export interface Depth {
  waiting: number;
  delayed: number;
  running: number;
}

/** A message for every worker, present or future, where a job is for one. */
export interface Notice {
  /** Grows with each notice. */
  position: number;
  payload: unknown;
}

/** Durable storage for jobs. The runner decides what becomes of them. */
export interface Queue {
  /** Resolves once the job is stored. */
  add(job: NewJob): Promise<void>;
  consume(process: Process, options: ConsumeOptions): Consumer;
  depth(): Promise<Depth>;
  announce(payload: unknown): Promise<void>;
  noticesAfter(position: number): Promise<Notice[]>;
  close(): Promise<void>;
}
