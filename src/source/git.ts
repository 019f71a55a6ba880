import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { tooManyFiles } from './limits.js';
import { SourceError } from './source-error.js';

export interface GitResult {
  ok: boolean;
  stdout: Buffer;
  stderr: string;
  /** Git was stopped because its output passed `maxBytes`. */
  overflowed: boolean;
}

/** Room for a listing at the file count limit. */
const MAX_OUTPUT_BYTES = 96 * 1024 * 1024;

/** Set by git for its hooks. They would point every command at the caller's repository. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|NAMESPACE|GRAFT_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;

const INERT_ARGUMENTS = ['--no-replace-objects', '-c', 'core.fsmonitor=false', '-c', 'core.hooksPath=/dev/null'];

const INERT_VARIABLES = {
  GIT_NO_LAZY_FETCH: '1',
  // Stops lazy fetches on a git too old for the variable above, whatever the repository's config allows.
  GIT_ALLOW_PROTOCOL: '',
  GIT_OPTIONAL_LOCKS: '0',
  GIT_TERMINAL_PROMPT: '0',
  LC_ALL: 'C',
};

/** Runs a read-only git command so that nothing the repository configures can run or reach the network. */
export function tryGit(
  directory: string,
  args: string[],
  { input, maxBytes = MAX_OUTPUT_BYTES }: { input?: string; maxBytes?: number } = {},
): GitResult {
  const inherited = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  const { status, stdout, stderr, error } = spawnSync('git', ['-C', directory, ...INERT_ARGUMENTS, ...args], {
    env: { ...Object.fromEntries(inherited), ...INERT_VARIABLES },
    input,
    maxBuffer: maxBytes,
  });
  const code = error && 'code' in error ? error.code : undefined;
  return {
    ok: status === 0 && !error,
    stdout: stdout ?? Buffer.alloc(0),
    stderr: code === 'ENOENT' ? 'git is not installed, or not on the PATH' : (stderr?.toString().trim() ?? `${error}`),
    overflowed: code === 'ENOBUFS',
  };
}

/** A command's trimmed output, or undefined when it fails. */
export function gitAnswer(directory: string, args: string[]): string | undefined {
  const { ok, stdout } = tryGit(directory, args);
  return ok ? stdout.toString().trim() : undefined;
}

/** The output of a command that lists files. */
export function gitListing(directory: string, args: string[]): string {
  const result = tryGit(directory, args);
  if (result.overflowed) throw tooManyFiles();
  if (!result.ok) throw gitFailure(directory, result);
  return result.stdout.toString();
}

export function gitFailure(directory: string, { stderr }: GitResult): SourceError {
  if (stderr.includes('not a git repository')) return new SourceError(`${directory} is not in a git repository.`);
  return new SourceError(`Git could not read ${directory}: ${stderr.replace(/^fatal: /, '')}`);
}

export function requireDirectory(directory: string): void {
  const stats = statSync(directory, { throwIfNoEntry: false });
  if (!stats) throw new SourceError(`The folder ${directory} does not exist.`);
  if (!stats.isDirectory()) throw new SourceError(`${directory} is a file, not a folder.`);
}
