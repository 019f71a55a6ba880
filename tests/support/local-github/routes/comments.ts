import { addComment } from '../activity.js';
import { created, found, needs, ok, paged, Refusal, type RepositoryCall, type Routes } from '../http.js';
import { type IssueComment, now, type PullRecord } from '../state.js';
import { commentView, userView } from '../views.js';
import { checkComment, pullOf } from './pulls.js';

export function edit<Comment extends IssueComment>(pull: PullRecord, comment: Comment, body: string): Comment {
  checkComment(pull, body);
  return Object.assign(comment, { body, updatedAt: now(), edits: comment.edits + 1 });
}

function commentOf({ repository, params }: RepositoryCall) {
  const wanted = ({ id }: IssueComment) => id === Number(params.comment_id);
  const pull = found(repository.pulls.find(({ comments }) => comments.some(wanted)));
  return { pull, comment: found(pull.comments.find(wanted)) };
}

function reactionView({ id, author, content }: IssueComment['reactions'][number]) {
  return { id, content, user: userView(author) };
}

function react(call: RepositoryCall<{ content: string }>) {
  const { pull, comment } = commentOf(call);
  if (pull.locked) throw new Refusal(403, 'Unable to react because issue is locked.');
  const reaction = { id: call.state.nextId(), author: call.state.app.login, content: call.body.content };
  const same = comment.reactions.find(
    ({ author, content }) => author === reaction.author && content === reaction.content,
  );
  if (same) return ok(reactionView(same));
  comment.reactions.push(reaction);
  return created(reactionView(reaction));
}

export const commentRoutes: Routes = {
  'issues/list-comments': needs('pull_requests:read', (call) => {
    const pull = pullOf(call);
    const since = Date.parse(call.url.searchParams.get('since') ?? '1970');
    const comments = pull.comments.filter(({ updatedAt }) => Date.parse(updatedAt) >= since);
    return paged(
      call.url,
      comments.map((comment) => commentView(call.state, pull, comment)),
    );
  }),
  'issues/get-comment': needs('pull_requests:read', (call) => {
    const { pull, comment } = commentOf(call);
    return ok(commentView(call.state, pull, comment));
  }),
  'issues/create-comment': needs<{ body: string }>('pull_requests:write', (call) => {
    const { state, body } = call;
    const pull = pullOf(call);
    checkComment(pull, body.body);
    return created(commentView(state, pull, addComment(state, pull, state.app.login, body.body).comment));
  }),
  'issues/update-comment': needs<{ body: string }>('pull_requests:write', (call) => {
    const { pull, comment } = commentOf(call);
    return ok(commentView(call.state, pull, edit(pull, comment, call.body.body)));
  }),
  'issues/delete-comment': needs('pull_requests:write', (call) => {
    const { pull, comment } = commentOf(call);
    pull.comments.splice(pull.comments.indexOf(comment), 1);
    return { status: 204 };
  }),
  'reactions/create-for-issue-comment': needs('pull_requests:write', react),
  'reactions/list-for-issue-comment': needs('pull_requests:read', (call) =>
    paged(call.url, commentOf(call).comment.reactions.map(reactionView)),
  ),
};
