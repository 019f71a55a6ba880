import { isRefusal, unlessMissing } from '../api/errors.js';
import type { Client } from '../api/installations.js';
import { withRetries } from '../api/retry.js';
import type { TaskOf } from '../jobs.js';
import { Conversation } from '../publish/issue-comments.js';
import { currentPull, type Run } from '../run.js';
import { COMMAND_LIMIT } from './allowance.js';

const HELP = `Put a command on a line of its own in a comment.

| Command | What it does | Who may use it |
|---|---|---|
| \`/reanalyze\` | Reviews the current head again | The author, or anyone with write access |
| \`/wirecheck fix\` | Commits the verified fixes to this branch | Anyone with write access |
| \`/wirecheck fix --pr\` | Opens the verified fixes as a pull request into this branch | Anyone with write access |
| \`/wirecheck help\` | Shows this list | The author, or anyone with write access |`;

const TOO_MANY = `One person can give ${COMMAND_LIMIT.commands} commands in ${COMMAND_LIMIT.minutes} minutes. This one was ignored: wait, then send it again. Pushes are reviewed as usual.`;
const NEEDS_WRITE =
  'Committing fixes needs write access to this repository. Run `wirecheck review --fix` on your branch to apply them yourself.';

async function canWrite({ octokit, repo }: Client, username: string): Promise<boolean> {
  const response = await unlessMissing(octokit.rest.repos.getCollaboratorPermissionLevel({ ...repo, username }));
  return response?.data.permission === 'admin' || response?.data.permission === 'write';
}

async function acknowledge({ octokit, repo }: Client, commentId: number | undefined): Promise<void> {
  if (commentId === undefined) return;
  const reaction = { ...repo, comment_id: commentId, content: 'eyes' as const };
  try {
    await unlessMissing(withRetries(() => octokit.rest.reactions.createForIssueComment(reaction)));
  } catch (error) {
    // A locked conversation takes no reactions, but the command still stands.
    if (!isRefusal(error)) throw error;
  }
}

/** Checks who is asking, then answers or queues the work. Strangers get no answer, so they cannot make noise. */
export async function answerCommand({ client, follow }: Run, task: TaskOf<'command'>): Promise<void> {
  const { repository, pullNumber, command, user, request } = task;
  const pull = await currentPull(client, pullNumber);
  const isAuthor = user === pull.author;
  const commits = command === 'fix' || command === 'fix-pr';
  const allowed = (isAuthor && !commits) || (await canWrite(client, user));
  if (!allowed && !isAuthor) return;

  const reply = (text: string): Promise<void> => new Conversation(client, pullNumber).reply(request, text);
  if (command === 'too-many') return reply(TOO_MANY);
  if (command === 'help') return reply(HELP);
  if (!pull.open) return reply('This pull request is closed. Reopen it for a review.');
  if (!allowed) return reply(NEEDS_WRITE);

  await acknowledge(client, task.commentId);
  if (command === 'reanalyze') return follow({ kind: 'review', repository, pullNumber, asked: true });
  const headSha = task.headSha ?? pull.headSha;
  return follow({ kind: 'fix', repository, pullNumber, headSha, separate: command === 'fix-pr', request });
}
