import { type Client, isOwnComment } from '../api/installations.js';
import { withRetries, writeOnce } from '../api/retry.js';
import { hasMarker, marked, stateOf } from './markers.js';

export interface Comment {
  id: number;
  body?: string;
}

/** The App's own comments in one pull request's conversation. */
export class Conversation {
  constructor(
    private readonly client: Client,
    private readonly pullNumber: number,
  ) {}

  summary(): Promise<Comment | undefined> {
    return this.#find((body) => hasMarker('summary', body));
  }

  async putSummary(existing: Comment | undefined, body: string): Promise<void> {
    const { octokit, repo } = this.client;
    if (!existing) await this.#create(body, () => this.summary());
    else if (existing.body !== body) {
      await withRetries(() => octokit.rest.issues.updateComment({ ...repo, comment_id: existing.id, body }));
    }
  }

  replyTo(request: string): Promise<Comment | undefined> {
    return this.#find((body) => stateOf('reply', body)?.request === request);
  }

  /** Answers a command once, however often its job runs. */
  async reply(request: string, text: string): Promise<void> {
    if (await this.replyTo(request)) return;
    await this.#create(marked('reply', { request }, text), () => this.replyTo(request));
  }

  async #create(body: string, readBack: () => Promise<Comment | undefined>): Promise<void> {
    const { octokit, repo } = this.client;
    await writeOnce<unknown>(
      () => octokit.rest.issues.createComment({ ...repo, issue_number: this.pullNumber, body }),
      readBack,
    );
  }

  async #find(wanted: (body: string | undefined) => boolean): Promise<Comment | undefined> {
    const { octokit, repo } = this.client;
    const query = { ...repo, issue_number: this.pullNumber, per_page: 100 };
    const comments = await octokit.paginate(octokit.rest.issues.listComments, query);
    return comments.find((comment) => isOwnComment(this.client, comment) && wanted(comment.body));
  }
}
