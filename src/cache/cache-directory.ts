import { createHash } from 'node:crypto';
import { homedir, tmpdir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';

/** `WIRECHECK_CACHE_DIR`, or else a folder in the place where the platform keeps the user's caches. */
export function defaultCacheDirectory(
  env: NodeJS.ProcessEnv = process.env,
  platform: NodeJS.Platform = process.platform,
): string {
  if (env.WIRECHECK_CACHE_DIR) return resolve(env.WIRECHECK_CACHE_DIR);
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, 'wirecheck');
  if (platform === 'win32') return join(env.LOCALAPPDATA || join(home(), 'AppData', 'Local'), 'wirecheck', 'Cache');
  return join(home(), platform === 'darwin' ? 'Library/Caches' : '.cache', 'wirecheck');
}

/**
 * A folder for one repository, so that a run reads no other's packs. `repository` is whatever names it for good:
 * an absolute path, or a host and an id.
 */
export function repositoryCacheDirectory(repository: string, root: string = defaultCacheDirectory()): string {
  const label = basename(repository)
    .replace(/[^\w-]/g, '_')
    .slice(0, 40);
  return join(root, 'facts', `${label}-${createHash('sha256').update(repository).digest('hex').slice(0, 16)}`);
}

/** A container may run as a user who has no home. */
function home(): string {
  try {
    return homedir() || tmpdir();
  } catch {
    return tmpdir();
  }
}
