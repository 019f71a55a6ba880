import { createHash } from 'node:crypto';
import { branchMoved } from '../activity.js';
import { created, found, needs, ok, Refusal, type RepositoryCall, type Routes } from '../http.js';
import { repositoryView, userView } from '../views.js';

const MAX_INLINE_BYTES = 1024 * 1024;
const LEGACY_PERMISSION: Record<string, string> = { maintain: 'write', triage: 'read' };

function getPermission({ repository, params: { username = '' } }: RepositoryCall) {
  const role = repository.collaborators.get(username) ?? (repository.private ? undefined : 'read');
  return ok({ permission: LEGACY_PERMISSION[found(role)] ?? role, role_name: role, user: userView(username) });
}

function getContent({ repository: { git }, params: { path = '' }, url, accept }: RepositoryCall) {
  const bytes = found(git.read(found(git.resolve(url.searchParams.get('ref') ?? 'HEAD')), path));
  if (accept.includes('.raw')) return ok(bytes);
  const inline = bytes.length <= MAX_INLINE_BYTES;
  return ok({
    type: 'file',
    path,
    size: bytes.length,
    sha: createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex'),
    encoding: inline ? 'base64' : 'none',
    content: inline ? bytes.toString('base64').replace(/.{1,60}/g, '$&\n') : '',
  });
}

function getCommit({ repository: { git }, params: { commit_sha = '' } }: RepositoryCall) {
  const sha = found(git.resolve(commit_sha));
  const [parents = '', message] = git.run(['show', '-s', '--format=%P%x00%B', sha]).split('\0');
  return ok({ sha, message, parents: parents.split(' ').flatMap((parent) => (parent ? [{ sha: parent }] : [])) });
}

function refView(ref: string, sha: string) {
  return { ref, object: { type: 'commit', sha } };
}

function createRef({ repository: { git }, body: { ref, sha } }: RepositoryCall<{ ref: string; sha: string }>) {
  if (!/^refs\/(?!pull\/).+\/./.test(ref) || !git.isValidRef(ref))
    throw new Refusal(422, 'Reference name is not valid');
  if (git.resolve(ref)) throw new Refusal(422, 'Reference already exists');
  if (!git.resolve(sha)) throw new Refusal(422, 'Object does not exist');
  git.setRef(ref, sha);
  return created(refView(ref, sha));
}

function writableBranch({ repository, params: { ref = '' } }: RepositoryCall) {
  const branch = ref.replace(/^heads\//, '');
  const tip = repository.git.resolve(`refs/heads/${branch}`);
  if (!tip || branch === ref) throw new Refusal(422, 'Reference does not exist');
  if (repository.protectedBranches.has(branch)) throw new Refusal(422, 'Protected branch update failed');
  return { branch, tip, ref: `refs/${ref}` };
}

function updateRef(call: RepositoryCall<{ sha: string; force?: boolean }>) {
  const { state, repository, body } = call;
  const { branch, tip, ref } = writableBranch(call);
  if (!repository.git.resolve(body.sha)) throw new Refusal(422, 'Object does not exist');
  if (!body.force && !repository.git.isAncestor(tip, body.sha)) throw new Refusal(422, 'Update is not a fast forward');
  repository.git.setRef(ref, body.sha);
  if (tip !== body.sha) void branchMoved(state, repository, branch, body.sha, state.app.login);
  return ok(refView(ref, body.sha));
}

export const repositoryRoutes: Routes = {
  'repos/get': needs('metadata:read', ({ state, repository }) => ok(repositoryView(state, repository))),
  'repos/get-collaborator-permission-level': needs('metadata:read', getPermission),
  'repos/get-content': needs('contents:read', getContent),
  'git/get-commit': needs('contents:read', getCommit),
  'git/get-ref': needs('contents:read', ({ repository, params: { ref } }) =>
    ok(refView(`refs/${ref}`, found(repository.git.resolve(`refs/${ref}`)))),
  ),
  'git/create-ref': needs('contents:write', createRef),
  'git/update-ref': needs('contents:write', updateRef),
  'git/delete-ref': needs('contents:write', (call) => {
    call.repository.git.run(['update-ref', '-d', writableBranch(call).ref]);
    return { status: 204 };
  }),
};
