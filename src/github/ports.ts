import type { ReviewResult } from '../findings/results.js';
import type { NewJob } from '../jobs/job.js';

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

/** Hears what the metrics need. */
export interface Observer {
  rateLimitLeft(installationId: number, remaining: number): void;
  /** `error` is a review that could not finish, and `failure` one whose gate failed. */
  concluded(outcome: 'success' | 'failure' | 'skipped' | 'error'): void;
}
