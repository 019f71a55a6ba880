import { count } from '../../report/markdown/blocks.js';
import { statusOf } from '../api/errors.js';
import { type Client, isOwnComment } from '../api/installations.js';
import { writeOnce } from '../api/retry.js';
import type { InlineComment } from './inline-plan.js';
import { marked } from './markers.js';
import { digest } from './recognise.js';
import { ownThreads } from './threads.js';

async function accepted(write: Promise<unknown>): Promise<boolean> {
  try {
    await write;
    return true;
  } catch (error) {
    if (statusOf(error) === 422) return false;
    throw error;
  }
}

/** Posts the comments as one review, which never blocks by itself. Returns how many GitHub refused. */
export async function postReview(
  client: Client,
  pullNumber: number,
  head: string,
  comments: InlineComment[],
): Promise<number> {
  if (comments.length === 0) return 0;
  const { octokit, repo } = client;
  const pull = { ...repo, pull_number: pullNumber, commit_id: head };
  const isPosted = async ({ body }: InlineComment): Promise<true | undefined> =>
    (await ownThreads(client, pullNumber)).some((thread) => markerOf(thread.body) === markerOf(body)) || undefined;

  const id = digest(comments.map(({ body }) => body).join());
  const body = marked('review', { id }, `wirecheck found ${count(comments.length, 'new problem')}.`);
  const review = writeOnce<unknown>(
    () => octokit.rest.pulls.createReview({ ...pull, event: 'COMMENT', body, comments }),
    async () => {
      const reviews = await octokit.paginate(octokit.rest.pulls.listReviews, {
        ...repo,
        pull_number: pullNumber,
        per_page: 100,
      });
      return reviews.find((posted) => isOwnComment(client, posted) && markerOf(posted.body) === markerOf(body));
    },
  );
  if (await accepted(review)) return 0;

  // One bad line fails a whole review, and GitHub does not say which.
  let refused = 0;
  for (const comment of comments) {
    if (await isPosted(comment)) continue;
    const single = writeOnce<unknown>(
      () => octokit.rest.pulls.createReviewComment({ ...pull, ...comment }),
      () => isPosted(comment),
    );
    if (!(await accepted(single))) refused += 1;
  }
  return refused;
}

function markerOf(body: string): string {
  return body.slice(0, body.indexOf('-->'));
}
