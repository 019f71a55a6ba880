import { gitAnswer, gitFailure, requireDirectory, tryGit } from './git.js';
import { SourceError } from './source-error.js';

const USUAL_DEFAULTS = ['main', 'master', 'trunk', 'develop'];

/** The full id of the commit that a revision names. */
export function resolveCommit(repository: string, revision: string): string {
  const commit = findCommit(repository, revision);
  if (commit) return commit;
  requireRepository(repository);
  throw new SourceError(`${JSON.stringify(revision)} is not a commit in ${repository}.${shallowHint(repository)}`);
}

/** Such a revision needs no looking up, except to explain a failure. */
export function isFullId(revision: string): boolean {
  return /^[0-9a-f]{40}$/.test(revision);
}

export function mergeBase(repository: string, base: string, head: string): string {
  const direct = isFullId(base) && isFullId(head) ? gitAnswer(repository, ['merge-base', base, head]) : undefined;
  if (direct) return direct;
  const result = tryGit(repository, ['merge-base', resolveCommit(repository, base), resolveCommit(repository, head)]);
  if (result.ok) return result.stdout.toString().trim();
  if (result.stderr) throw gitFailure(repository, result);
  throw new SourceError(`${base} and ${head} have no common ancestor.${shallowHint(repository)}`);
}

/** The full ref name of the branch that pull requests go to. */
export function defaultBranch(repository: string): string {
  requireRepository(repository);
  const candidates = [
    gitAnswer(repository, ['symbolic-ref', '--quiet', 'refs/remotes/origin/HEAD']),
    isBare(repository) ? gitAnswer(repository, ['symbolic-ref', '--quiet', 'HEAD']) : undefined,
    ...USUAL_DEFAULTS.flatMap((name) => [`refs/remotes/origin/${name}`, `refs/heads/${name}`]),
  ];
  const found = candidates.find((ref) => ref !== undefined && findCommit(repository, ref));
  if (found) return found;
  throw new SourceError(
    `${repository} has no default branch: found no origin/HEAD, ${USUAL_DEFAULTS.join(', ')}. Name one with --base.`,
  );
}

export function isBare(repository: string): boolean {
  return gitAnswer(repository, ['rev-parse', '--is-bare-repository']) === 'true';
}

function findCommit(repository: string, revision: string): string | undefined {
  if (revision.includes('\0')) return undefined;
  const id = gitAnswer(repository, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${revision}^{commit}`]);
  // `^main` also verifies, and comes back with its caret.
  return id && /^[0-9a-f]+$/.test(id) ? id : undefined;
}

function requireRepository(repository: string): void {
  requireDirectory(repository);
  const result = tryGit(repository, ['rev-parse', '--git-dir']);
  if (!result.ok) throw gitFailure(repository, result);
}

function shallowHint(repository: string): string {
  const shallow = gitAnswer(repository, ['rev-parse', '--is-shallow-repository']) === 'true';
  return shallow ? ' This clone is shallow: fetch more history with `git fetch --unshallow`.' : '';
}
