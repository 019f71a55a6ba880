import type { ReviewResult } from '../findings/results.js';

export interface NewJob {
  /** Dedupes redeliveries. */
  id: string;
  /** Jobs with one key never run at once. */
  key: string;
  /** The installation, for fairness. */
  tenant: string;
  /** A newer job with the same key and this same value replaces waiting ones and aborts the running one. */
  supersedes?: string;
  payload: unknown;
}

export type Enqueue = (job: NewJob) => Promise<void>;

export interface ReviewRequest {
  installationId: number;
  repositoryId: number;
  owner: string;
  repo: string;
  /** Can read this one repository and nothing else. */
  token: string;
  /** A branch name, without `refs/heads/`. */
  baseRef: string;
  /** Compared with instead of the tip of `baseRef`: a merge group's parent. */
  baseSha?: string;
  headSha: string;
  pullNumber?: number;
}

export interface Analysis {
  result: ReviewResult;
  mergeBase: string;
}

export interface Analyser {
  /** Rejects with an error whose `permanent` is true when trying again cannot help, as past a limit. */
  review(request: ReviewRequest, signal: AbortSignal): Promise<Analysis>;
  /** Deletes what is stored for one repository, or for the whole installation. */
  forget(installationId: number, repositoryId?: number): Promise<void>;
}

export interface JobContext {
  signal: AbortSignal;
  /** Starts at 1. */
  attempt: number;
  /** False once the job is superseded or another worker has taken it over. */
  stillOwner(): Promise<boolean>;
}

export interface JobHandler {
  run(payload: unknown, context: JobContext): Promise<void>;
  /** Called when retries have run out. The error's message is shown in the check. */
  giveUp(payload: unknown, error: Error): Promise<void>;
  /** Milliseconds that GitHub asked us to wait, `never` if a retry cannot help, or nothing for the usual back-off. */
  retryDelay(error: unknown): number | 'never' | undefined;
}

/** Hears what the metrics need. */
export interface Observer {
  rateLimitLeft(installationId: number, remaining: number): void;
  /** `error` is a review that could not finish, and `failure` one whose gate failed. */
  concluded(outcome: 'success' | 'failure' | 'skipped' | 'error'): void;
}
