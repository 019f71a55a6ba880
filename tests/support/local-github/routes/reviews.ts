import { pullCommits, pullFiles } from '../activity.js';
import { type ChangedFile, hunkAt, hunksOf, type Side } from '../diff.js';
import { created, found, needs, ok, paged, Refusal, type RepositoryCall, type Routes, unprocessable } from '../http.js';
import type { PullRecord, Review, ReviewComment, State } from '../state.js';
import { reviewCommentView, reviewView } from '../views.js';
import { edit } from './comments.js';
import { checkBody, checkComment, pullOf } from './pulls.js';

export interface CommentInput {
  path: string;
  body: string;
  line?: number;
  side?: Side;
  start_line?: number;
  start_side?: Side;
  subject_type?: 'line' | 'file';
}

export interface ReviewInput {
  commit_id?: string;
  body?: string;
  event?: keyof typeof STATE_AFTER;
  comments?: CommentInput[];
}

const STATE_AFTER = { COMMENT: 'COMMENTED', APPROVE: 'APPROVED', REQUEST_CHANGES: 'CHANGES_REQUESTED' } as const;

/** As on GitHub, the message does not say which comment is at fault. */
function checkPlace(files: ChangedFile[], comment: CommentInput): void {
  const { path, line, side = 'RIGHT', start_line, start_side = side } = comment;
  const file = files.find(({ filename }) => filename === path);
  if (!file) throw unprocessable('Path could not be resolved');
  if (comment.subject_type === 'file') return;
  const hunks = hunksOf(file.patch);
  const hunk = line === undefined ? undefined : hunkAt(hunks, side, line);
  if (line === undefined || !hunk) throw unprocessable('Pull request review thread line must be part of the diff');
  if (start_line === undefined) return;
  if (start_side === side && start_line >= line) throw unprocessable('Start line must precede the end line');
  if (hunkAt(hunks, start_side, start_line) !== hunk) {
    throw unprocessable('Pull request review thread start line must be part of the same hunk as the line');
  }
}

export function addReview(state: State, pull: PullRecord, author: string, input: ReviewInput): Review {
  const { commit_id: commit = pull.head.sha, body = '', event, comments = [] } = input;
  if (pull.locked) throw new Refusal(403, 'Unable to create comment because issue is locked.');
  if (pull.reviews.some((review) => review.author === author && review.state === 'PENDING')) {
    throw unprocessable('User can only have one pending review per pull request');
  }
  if (commit !== pull.head.sha && !pullCommits(pull).includes(commit)) {
    throw unprocessable('The commit is not part of the pull request');
  }
  checkBody(body);
  const files = comments.length > 0 ? pullFiles(pull, commit) : [];
  for (const comment of comments) {
    checkComment(pull, comment.body);
    checkPlace(files, comment);
  }
  const review: Review = { id: state.nextId(), author, body, commit, state: event ? STATE_AFTER[event] : 'PENDING' };
  pull.reviews.push(review);
  for (const { path, body, line, side = 'RIGHT', start_line: startLine } of comments) {
    const place = { path, side, line, startLine, originalLine: line, commit, outdated: commit !== pull.head.sha };
    pull.reviewComments.push({ ...state.newComment(author, body), ...place, reviewId: review.id });
  }
  return review;
}

export function addReply(state: State, pull: PullRecord, author: string, to: number, body: string): ReviewComment {
  const first = found(pull.reviewComments.find(({ id, replyTo }) => id === to && replyTo === undefined));
  checkComment(pull, body);
  const reply = { ...first, ...state.newComment(author, body), replyTo: to, resolvedBy: undefined };
  pull.reviewComments.push(reply);
  return reply;
}

function createReview(call: RepositoryCall<ReviewInput>) {
  const { event, body, comments } = call.body;
  if (event && event !== 'APPROVE' && !body) throw unprocessable(`A review with the event ${event} needs a body`);
  if (comments?.some((comment) => 'subject_type' in comment)) {
    throw unprocessable('subject_type is not defined on DraftPullRequestReviewComment');
  }
  return ok(reviewView(addReview(call.state, pullOf(call), call.state.app.login, call.body)));
}

function createComment(call: RepositoryCall<CommentInput & { commit_id: string; in_reply_to?: number }>) {
  const { state, body } = call;
  const pull = pullOf(call);
  if (body.in_reply_to) addReply(state, pull, state.app.login, body.in_reply_to, body.body);
  else addReview(state, pull, state.app.login, { commit_id: body.commit_id, event: 'COMMENT', comments: [body] });
  return created(reviewCommentView(state, pull, found(pull.reviewComments.at(-1))));
}

function listComments(call: RepositoryCall) {
  const pull = pullOf(call);
  const { review_id } = call.params;
  const comments = pull.reviewComments.filter(({ reviewId }) => !review_id || reviewId === Number(review_id));
  return paged(
    call.url,
    comments.map((comment) => reviewCommentView(call.state, pull, comment)),
  );
}

function updateComment({ state, repository, params, body }: RepositoryCall<{ body: string }>) {
  const wanted = ({ id }: ReviewComment) => id === Number(params.comment_id);
  const pull = found(repository.pulls.find(({ reviewComments }) => reviewComments.some(wanted)));
  return ok(reviewCommentView(state, pull, edit(pull, found(pull.reviewComments.find(wanted)), body.body)));
}

export const reviewRoutes: Routes = {
  'pulls/create-review': needs('pull_requests:write', createReview),
  'pulls/list-reviews': needs('pull_requests:read', (call) => paged(call.url, pullOf(call).reviews.map(reviewView))),
  'pulls/list-review-comments': needs('pull_requests:read', listComments),
  'pulls/list-comments-for-review': needs('pull_requests:read', listComments),
  'pulls/create-review-comment': needs('pull_requests:write', createComment),
  'pulls/update-review-comment': needs('pull_requests:write', updateComment),
  'pulls/create-reply-for-review-comment': needs<{ body: string }>('pull_requests:write', (call) => {
    const { state, params, body } = call;
    const reply = addReply(state, pullOf(call), state.app.login, Number(params.comment_id), body.body);
    return created(reviewCommentView(state, pullOf(call), reply));
  }),
};
