import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Tests that start the command need `dist`. The script does nothing if it is up to date. */
export function setup(): void {
  const script = fileURLToPath(new URL('../../scripts/bootstrap.mjs', import.meta.url));
  execFileSync(process.execPath, [script], { stdio: 'inherit' });
}
