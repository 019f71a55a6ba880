import type { Webhooks } from '@octokit/webhooks';
import { CHECK_NAME, FIX_ACTION, taskBehind } from './check-identity.js';
import { Allowance } from './commands/allowance.js';
import { parseCommand } from './commands/parse.js';
import { type Repository, type Task, type TaskOf, toJob } from './jobs.js';
import type { Enqueue } from './ports.js';

interface RepositoryEvent {
  installation?: { id: number } | null;
  repository?: { id: number; name: string; html_url: string; owner: { login?: string } | null };
}

function repositoryOf({ installation, repository }: RepositoryEvent): Repository {
  const owner = repository?.owner?.login;
  if (!installation || !owner) throw new Error('The delivery names no installation. Was it sent to a GitHub App?');
  return { installationId: installation.id, id: repository.id, owner, name: repository.name, url: repository.html_url };
}

/** Each handler stores a job and returns. None calls GitHub, which waits 10 s for the answer and never retries. */
export function registerWebhooks(webhooks: Pick<Webhooks, 'on'>, enqueue: Enqueue): void {
  const allowance = new Allowance();
  const store = (delivery: string, task: Task): Promise<void> => enqueue(toJob(delivery, task));

  async function storeCommand(delivery: string, task: TaskOf<'command'>): Promise<void> {
    const answer = allowance.take(`${task.repository.id} ${task.user}`, task.request);
    if (answer !== 'drop') await store(delivery, answer === 'warn' ? { ...task, command: 'too-many' } : task);
  }

  webhooks.on(
    ['pull_request.opened', 'pull_request.reopened', 'pull_request.ready_for_review', 'pull_request.edited'],
    async ({ id, payload }) => {
      if (payload.action === 'edited' && !payload.changes?.base) return;
      await store(id, { kind: 'review', repository: repositoryOf(payload), pullNumber: payload.pull_request.number });
    },
  );

  webhooks.on('pull_request.synchronize', async ({ id, payload }) => {
    const pull = { repository: repositoryOf(payload), pullNumber: payload.pull_request.number };
    await store(id, { kind: 'review', ...pull, replacedSha: payload.before });
    // A job of its own, since a review that is superseded or killed cannot close the check that it opened.
    if (payload.before) await store(id, { kind: 'retire', ...pull, sha: payload.before });
  });

  webhooks.on('merge_group.checks_requested', async ({ id, payload }) => {
    const { head_sha: headSha, base_sha: baseSha, base_ref } = payload.merge_group;
    const baseRef = base_ref.replace(/^refs\/heads\//, '');
    await store(id, { kind: 'merge-group', repository: repositoryOf(payload), headSha, baseSha, baseRef });
  });

  webhooks.on('check_run.rerequested', async ({ id, payload }) => {
    if (payload.check_run.name !== CHECK_NAME) return;
    const repository = repositoryOf(payload);
    await store(
      id,
      taskBehind(payload.check_run, repository) ?? { kind: 'rerun', repository, sha: payload.check_run.head_sha },
    );
  });

  webhooks.on('check_suite.rerequested', async ({ id, payload }) => {
    await store(id, { kind: 'rerun', repository: repositoryOf(payload), sha: payload.check_suite.head_sha });
  });

  webhooks.on('check_run.requested_action', async ({ id, payload }) => {
    const reviewed = taskBehind(payload.check_run, repositoryOf(payload));
    if (payload.requested_action?.identifier !== FIX_ACTION || reviewed?.kind !== 'review') return;
    await storeCommand(id, {
      kind: 'command',
      repository: reviewed.repository,
      pullNumber: reviewed.pullNumber,
      command: 'fix',
      user: payload.sender.login,
      request: `delivery ${id}`,
      headSha: payload.check_run.head_sha,
    });
  });

  webhooks.on('issue_comment.created', async ({ id, payload }) => {
    const { issue, comment } = payload;
    if (!issue.pull_request || !comment.user || comment.user.type === 'Bot') return;
    const command = parseCommand(comment.body);
    if (!command) return;
    await storeCommand(id, {
      kind: 'command',
      repository: repositoryOf(payload),
      pullNumber: issue.number,
      command,
      user: comment.user.login,
      request: `comment ${comment.id}`,
      commentId: comment.id,
    });
  });

  webhooks.on('installation.deleted', ({ id, payload }) =>
    store(id, { kind: 'forget', installationId: payload.installation.id }),
  );

  webhooks.on('installation_repositories.removed', async ({ id, payload }) => {
    for (const { id: repositoryId } of payload.repositories_removed) {
      await store(id, { kind: 'forget', installationId: payload.installation.id, repositoryId });
    }
  });
}
