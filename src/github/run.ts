import type { Client } from './api/installations.js';
import type { Task } from './jobs.js';
import type { Analysis, Observer, ReviewRequest } from './ports.js';

/** What a task works with while its job runs. */
export interface Run {
  client: Client;
  attempt: number;
  analyse(range: Pick<ReviewRequest, 'baseRef' | 'baseSha' | 'headSha' | 'pullNumber'>): Promise<Analysis>;
  /** Queues another task for the same delivery, once. */
  follow(task: Task): Promise<void>;
  concluded: Observer['concluded'];
}

export interface Pull {
  open: boolean;
  draft: boolean;
  author: string | undefined;
  headSha: string;
  headRef: string;
  baseRef: string;
  fromFork: boolean;
}

/** The pull request as it is now, whatever the delivery said. */
export async function currentPull({ octokit, repo }: Client, pullNumber: number): Promise<Pull> {
  const { data } = await octokit.rest.pulls.get({ ...repo, pull_number: pullNumber });
  return {
    open: data.state === 'open',
    draft: data.draft ?? false,
    author: data.user?.login,
    headSha: data.head.sha,
    headRef: data.head.ref,
    baseRef: data.base.ref,
    fromFork: data.head.repo?.id !== data.base.repo.id,
  };
}
