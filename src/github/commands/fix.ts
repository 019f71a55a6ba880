import type { Fix } from '../../findings/finding.js';
import { paragraphs, sentence } from '../../report/markdown/blocks.js';
import { fenced } from '../../report/markdown/escape.js';
import { hasGraphqlError, isRefusal } from '../api/errors.js';
import type { Client } from '../api/installations.js';
import { writeOnce } from '../api/retry.js';
import type { TaskOf } from '../jobs.js';
import { commitLink } from '../links.js';
import { Conversation } from '../publish/issue-comments.js';
import { currentPull, type Pull, type Run } from '../run.js';
import { commitFiles, FIX_HEADLINE, type FileContents, isFixOf, patchedFiles, tipOf } from './fix-commit.js';

const MAX_PATCH_BYTES = 50_000;
const MOVED =
  'The branch has moved since this was asked, so nothing was committed. Comment `/wirecheck fix` to fix the new head.';

type FixTask = TaskOf<'fix'>;

function patchReply(reason: string, { patch }: Fix): string {
  const block = fenced('diff', patch);
  const local = '`wirecheck review --fix` on the branch';
  if (Buffer.byteLength(block) > MAX_PATCH_BYTES) return `${reason} The patch is too long to show: run ${local}.`;
  return paragraphs(`${reason} Apply this patch with \`git apply\`, or run ${local}.`, block);
}

function committed({ repository }: FixTask, sha: string): string {
  return `Committed the verified fixes as ${commitLink(repository, sha)}.`;
}

/** Each step looks for its own result first, so that a job which was cut short carries on where it stopped. */
async function openSeparately(
  client: Client,
  task: FixTask,
  pull: Pull,
  fix: Fix,
  files: FileContents[],
): Promise<string> {
  const { octokit, repo } = client;
  const { headSha, pullNumber } = task;
  const branch = `wirecheck/fix-${pullNumber}-${headSha.slice(0, 7)}`;
  const createBranch = async (): Promise<string> =>
    (await octokit.rest.git.createRef({ ...repo, ref: `refs/heads/${branch}`, sha: headSha })).data.object.sha;
  const tip = (await tipOf(client, branch)) ?? (await writeOnce(createBranch, () => tipOf(client, branch)));
  if (tip === headSha) await commitFiles(client, branch, headSha, files);
  else if (!(await isFixOf(client, tip, headSha))) return patchReply(`The branch \`${branch}\` holds other work.`, fix);

  const find = async (): Promise<number | undefined> =>
    (await octokit.rest.pulls.list({ ...repo, state: 'open', head: `${repo.owner}:${branch}` })).data[0]?.number;
  const body = paragraphs(`Fixes for #${pullNumber}, each checked by analysing the result again.`, sentence(fix.title));
  const create = async (): Promise<number> =>
    (await octokit.rest.pulls.create({ ...repo, title: FIX_HEADLINE, head: branch, base: pull.headRef, body })).data
      .number;
  return `Opened #${(await find()) ?? (await writeOnce(create, find))} with the verified fixes. Merge it into this branch.`;
}

/** Does the work, and returns what to tell the person who asked. */
async function deliverFix({ client, analyse }: Run, task: FixTask): Promise<string> {
  const { pullNumber, headSha } = task;
  const pull = await currentPull(client, pullNumber);
  if (pull.headSha !== headSha)
    return (await isFixOf(client, pull.headSha, headSha)) ? committed(task, pull.headSha) : MOVED;

  const fix = (await analyse({ baseRef: pull.baseRef, headSha, pullNumber })).result.combinedFix;
  if (!fix) return `There is no verified fix to apply to ${commitLink(task.repository, headSha)}.`;
  if (pull.fromFork) return patchReply('The branch is in a fork, where wirecheck cannot push.', fix);
  try {
    const files = await patchedFiles(client, headSha, fix.patch);
    if (!files) return patchReply('A file is too large to commit from here, or is not UTF-8.', fix);
    if (task.separate) return await openSeparately(client, task, pull, fix, files);
    return committed(task, await commitFiles(client, pull.headRef, headSha, files));
  } catch (error) {
    if (hasGraphqlError(error, 'STALE_DATA')) return MOVED;
    if (!isRefusal(error)) throw error;
    return patchReply('GitHub refused the commit: the branch is protected, or wirecheck may not write to it.', fix);
  }
}

export async function applyFixes(run: Run, task: FixTask): Promise<void> {
  const conversation = new Conversation(run.client, task.pullNumber);
  if (await conversation.replyTo(task.request)) return;
  await conversation.reply(task.request, await deliverFix(run, task));
}
