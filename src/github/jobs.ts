import { z } from 'zod';
import type { NewJob } from '../jobs/job.js';

const VERSION = 1;

const repository = z.object({
  installationId: z.number(),
  id: z.number(),
  owner: z.string(),
  name: z.string(),
  url: z.string(),
});
const pull = { repository, pullNumber: z.number() };

const task = z.discriminatedUnion('kind', [
  // Names no commit: it reviews whatever the head is when it runs, so the order of deliveries does not matter.
  z.object({ kind: z.literal('review'), ...pull, asked: z.boolean().optional(), replacedSha: z.string().optional() }),
  z.object({ kind: z.literal('retire'), ...pull, sha: z.string() }),
  z.object({
    kind: z.literal('merge-group'),
    repository,
    headSha: z.string(),
    baseSha: z.string(),
    baseRef: z.string(),
  }),
  z.object({ kind: z.literal('rerun'), repository, sha: z.string() }),
  z.object({
    kind: z.literal('command'),
    ...pull,
    command: z.enum(['reanalyze', 'fix', 'fix-pr', 'help', 'too-many']),
    user: z.string(),
    /** Names the comment or the click, so that it is answered once. */
    request: z.string(),
    commentId: z.number().optional(),
    /** The commit whose button was clicked. */
    headSha: z.string().optional(),
  }),
  z.object({ kind: z.literal('fix'), ...pull, headSha: z.string(), separate: z.boolean(), request: z.string() }),
  z.object({ kind: z.literal('forget'), installationId: z.number(), repositoryId: z.number().optional() }),
]);

const payload = z.object({ version: z.literal(VERSION), delivery: z.string(), task });

export type Repository = z.infer<typeof repository>;
export type Task = z.infer<typeof task>;
export type TaskOf<Kind extends Task['kind']> = Extract<Task, { kind: Kind }>;

/** Whatever writes to one pull request's check, review or branch shares a key, and so takes turns. */
function keyOf(task: Task): string {
  switch (task.kind) {
    case 'review':
    case 'retire':
    case 'fix':
      return `${task.repository.id}#${task.pullNumber}`;
    case 'command':
      return `${task.repository.id}#${task.pullNumber} commands`;
    case 'merge-group':
      return `${task.repository.id}@${task.headSha}`;
    case 'rerun':
      return `${task.repository.id}@${task.sha} rerun`;
    case 'forget':
      return `forget ${task.installationId} ${task.repositoryId ?? 'all'}`;
  }
}

export function toJob(delivery: string, task: Task): NewJob {
  const key = keyOf(task);
  return {
    id: `${delivery} ${task.kind} ${key}`,
    key,
    tenant: String(task.kind === 'forget' ? task.installationId : task.repository.installationId),
    ...((task.kind === 'review' || task.kind === 'merge-group') && { supersedes: task.kind }),
    payload: { version: VERSION, delivery, task },
  };
}

export function readJob(stored: unknown): { delivery: string; task: Task } {
  const parsed = payload.safeParse(stored);
  if (parsed.success) return parsed.data;
  throw new Error(
    `This worker reads jobs of version ${VERSION} and cannot read this one: ${z.prettifyError(parsed.error)}`,
  );
}
