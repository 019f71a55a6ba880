import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { devNull } from 'node:os';
import { text } from 'node:stream/consumers';
import { CloneError, PermanentError, RemoteError } from './errors.js';
import { yieldToServer } from './low-priority.js';

export interface Remote {
  /** Scheme and host, such as `https://github.com`. */
  origin: string;
  owner: string;
  repo: string;
  token: string;
}

/** How to find git and reach the host. Nothing else is inherited: not secrets, tracing or anyone's git config. */
const INHERITED = /^(PATH|SYSTEMROOT|TMPDIR|(HTTPS?|ALL|NO)_PROXY|SSL_CERT_(FILE|DIR)|GIT_SSL_CA(INFO|PATH))$/i;

const REMOTE_FAILURE =
  /unable to access|RPC failed|could not read Username|Authentication failed|repository .* not found|not our ref|couldn't find remote ref|remote error|unexpected disconnect|expected flush|early EOF/i;

const SETTINGS = {
  'core.hooksPath': devNull,
  'credential.helper': '',
  'fetch.recurseSubmodules': 'false',
  'fetch.unpackLimit': '1',
  'gc.auto': '0',
  'maintenance.auto': 'false',
  'protocol.version': '2',
  'http.followRedirects': 'false',
  'http.lowSpeedLimit': '1',
  'http.lowSpeedTime': '120',
};

/** An older git would ignore the settings in its environment. */
export function requireGit(): void {
  const [found = 'none', major, minor] =
    /(\d+)\.(\d+)/.exec(spawnSync('git', ['--version']).stdout?.toString() ?? '') ?? [];
  if (Number(major) > 2 || (Number(major) === 2 && Number(minor) >= 31)) return;
  throw new Error(`Reviews need git 2.31 or later on the PATH. Found: ${found}.`);
}

/** The token travels in the environment, which only this user can read, and git sends it to one host. */
function environment({ origin, owner, repo, token }: Remote): NodeJS.ProcessEnv {
  if (![owner, repo].every((name) => /^[\w.-]+$/.test(name) && !/^\.\.?$/.test(name))) {
    throw new PermanentError(`${JSON.stringify(`${owner}/${repo}`)} is not the name of a repository.`);
  }
  const settings = Object.entries({
    ...SETTINGS,
    'remote.origin.url': `${origin}/${owner}/${repo}.git`,
    [`http.${origin}/.extraHeader`]: `Authorization: Basic ${btoa(`x-access-token:${token}`)}`,
  });
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    ...Object.fromEntries(settings.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(settings.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    GIT_CONFIG_COUNT: String(settings.length),
    GIT_CONFIG_GLOBAL: devNull,
    GIT_CONFIG_NOSYSTEM: '1',
    GIT_ALLOW_PROTOCOL: new URL(origin).protocol.slice(0, -1),
    GIT_NO_REPLACE_OBJECTS: '1',
    GIT_TERMINAL_PROMPT: '0',
    LC_ALL: 'C',
  };
}

/** Git's helpers outlive it unless its whole process group is signalled. */
function terminate(child: ChildProcess): void {
  try {
    if (child.pid) process.kill(-child.pid, 'SIGTERM');
  } catch {
    child.kill();
  }
}

/** Runs git on a bare repository. An exit status of 1 with nothing said is git's "no", and gives no output. */
export async function runGit(folder: string, args: string[], remote: Remote, signal: AbortSignal): Promise<string> {
  signal.throwIfAborted();
  const child = spawn('git', [`--git-dir=${folder}`, ...args], {
    env: environment(remote),
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: process.platform !== 'win32',
  });
  yieldToServer(child);
  const stop = (): void => terminate(child);
  signal.addEventListener('abort', stop);
  try {
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    signal.throwIfAborted();
    if (status === 0 || (status === 1 && !stderr)) return stdout.trim();
    const message = `git ${args[0]} failed: ${stderr.replaceAll(remote.token, '[token]').trim().slice(-1000)}`;
    throw REMOTE_FAILURE.test(stderr) ? new RemoteError(message) : new CloneError(message);
  } finally {
    signal.removeEventListener('abort', stop);
  }
}
