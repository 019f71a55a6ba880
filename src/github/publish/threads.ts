import { folded } from '../../report/markdown/blocks.js';
import { hasGraphqlError, unlessMissing } from '../api/errors.js';
import { type Client, isOwnComment } from '../api/installations.js';
import { withRetries } from '../api/retry.js';
import { marked, type State, stateOf, withoutMarker } from './markers.js';

/** A review thread that the App started. */
export interface Thread {
  commentId: number;
  nodeId: string;
  body: string;
  state: State<'thread'>;
}

interface ThreadNode {
  id: string;
  isResolved: boolean;
  resolvedBy: { login: string } | null;
  comments: { nodes: { id: string }[] };
}

interface ThreadPage {
  repository: {
    pullRequest: { reviewThreads: { nodes: ThreadNode[]; pageInfo: { hasNextPage: boolean; endCursor: string } } };
  };
}

const THREADS = `query Threads($owner: String!, $repo: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(first: 100, after: $after) {
        nodes { id isResolved resolvedBy { login } comments(first: 1) { nodes { id } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
}`;
const RESOLVE = 'mutation Resolve($id: ID!) { resolveReviewThread(input: { threadId: $id }) { thread { id } } }';
const MINIMISE = `mutation Minimise($id: ID!) {
  minimizeComment(input: { subjectId: $id, classifier: OUTDATED }) { minimizedComment { isMinimized } }
}`;

export async function ownThreads(client: Client, pullNumber: number): Promise<Thread[]> {
  const { octokit, repo } = client;
  const query = { ...repo, pull_number: pullNumber, per_page: 100 };
  return (await octokit.paginate(octokit.rest.pulls.listReviewComments, query)).flatMap((comment) => {
    const state = isOwnComment(client, comment) ? stateOf('thread', comment.body) : undefined;
    return state ? [{ commentId: comment.id, nodeId: comment.node_id, body: comment.body, state }] : [];
  });
}

export async function editThread({ octokit, repo }: Client, thread: Thread, body: string): Promise<void> {
  await unlessMissing(
    withRetries(() => octokit.rest.pulls.updateReviewComment({ ...repo, comment_id: thread.commentId, body })),
  );
}

async function nodesByComment({ octokit, repo }: Client, number: number): Promise<Map<string | undefined, ThreadNode>> {
  const found = new Map<string | undefined, ThreadNode>();
  let after: string | undefined;
  do {
    const page: ThreadPage = await octokit.graphql(THREADS, { ...repo, number, after });
    const { nodes, pageInfo } = page.repository.pullRequest.reviewThreads;
    for (const node of nodes) found.set(node.comments.nodes[0]?.id, node);
    after = pageInfo.hasNextPage ? pageInfo.endCursor : undefined;
  } while (after);
  return found;
}

async function resolve({ octokit }: Client, node: ThreadNode, thread: Thread): Promise<void> {
  try {
    await withRetries(() => octokit.graphql(RESOLVE, { id: node.id }));
  } catch (error) {
    // Resolving needs write access to contents, which an owner may withhold.
    if (!hasGraphqlError(error, 'FORBIDDEN')) throw error;
    await withRetries(() => octokit.graphql(MINIMISE, { id: thread.nodeId }));
  }
}

/**
 * Resolves threads whose findings are gone and marks them closed, so that a finding which returns gets a new one.
 * A thread that a person resolved stays unmarked, and so goes on holding its findings back.
 */
export async function closeThreads(client: Client, pullNumber: number, threads: Thread[], note: string): Promise<void> {
  if (threads.length === 0) return;
  const nodes = await nodesByComment(client, pullNumber);
  for (const thread of threads) {
    const node = nodes.get(thread.nodeId);
    const resolver = node?.resolvedBy?.login;
    if (!node || (node.isResolved && resolver && resolver !== `${client.app.slug}[bot]`)) continue;
    if (!node.isResolved) await resolve(client, node, thread);
    const body = `${note}\n\n${folded('What was reported', withoutMarker(thread.body))}`;
    await editThread(client, thread, marked('thread', { ...thread.state, closed: true }, body));
  }
}
