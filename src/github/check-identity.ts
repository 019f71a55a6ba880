import type { Repository, TaskOf } from './jobs.js';

export const CHECK_NAME = 'wirecheck';
export const FIX_ACTION = 'fix';

export type ReviewTask = TaskOf<'review' | 'merge-group'>;

// A check run's `external_id` says what it reviewed, because check events name no pull request for a fork.

export function pullCheckId(pullNumber: number): string {
  return `v1 pull ${pullNumber}`;
}

export function mergeGroupCheckId({ baseSha, baseRef }: TaskOf<'merge-group'>): string {
  return `v1 merge-group ${baseSha} ${baseRef}`;
}

/** The task that makes a check run again. */
export function taskBehind(
  run: { external_id: string | null; head_sha: string },
  repository: Repository,
): ReviewTask | undefined {
  const [version, kind, first, baseRef] = (run.external_id ?? '').split(' ');
  if (version !== 'v1' || !first) return undefined;
  if (kind === 'pull') return { kind: 'review', repository, pullNumber: Number(first), asked: true };
  if (kind !== 'merge-group' || !baseRef) return undefined;
  return { kind, repository, headSha: run.head_sha, baseSha: first, baseRef };
}
