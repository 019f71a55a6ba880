// Makes a checkout ready to run: installs the dependencies and builds dist, each only if it is out of date.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BUILD_STAMP = 'dist/.built-from';
const COMMAND = 'dist/cli/main.js';
const PRECOMPILE = 'scripts/precompile.mjs';

function run(command, args) {
  // Output goes to standard error, which leaves `npm pack --json` and the like parsable.
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], shell });
  if (status === 0) return;
  console.error(`\`${command} ${args.join(' ')}\` failed${error ? `: ${error.message}` : '.'}`);
  process.exit(status ?? 1);
}

function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function needsInstall() {
  // A link to a shared folder is someone else's to manage, and `npm ci` would empty it.
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  if (!existsSync('node_modules/typescript')) return true;
  // npm runs `prepare` in the middle of its own install.
  if (process.env.npm_lifecycle_event === 'prepare') return false;
  return modified('package-lock.json') > modified('node_modules/.package-lock.json') + 5000;
}

function sourceDigest() {
  const hash = createHash('sha256').update(process.version);
  const sources = readdirSync('src', { recursive: true }).map((name) => join('src', name));
  for (const path of ['package.json', 'tsconfig.json', PRECOMPILE, ...sources.sort()]) {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest('hex');
}

/**
 * To prepare `npm install -g <git URL>`, npm links its temporary clone into the global folder by mistake. It would
 * then unpack the package through that link, and delete the clone.
 */
function undoGlobalLink() {
  const { npm_config_global_prefix: prefix } = process.env;
  if (!prefix || !/[\\/]_cacache[\\/]tmp[\\/]git-clone\w+$/.test(process.cwd())) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'wirecheck');
  if (!existsSync(link) || realpathSync(link) !== process.cwd()) return;
  unlinkSync(link);
  mkdirSync(link);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
undoGlobalLink();

if (needsInstall()) {
  console.error('Installing dependencies...');
  // The flags undo what an outer `npm install -g` or `npm pack --dry-run` hands down through the environment.
  const local = ['--include=dev', '--no-global', '--no-dry-run', '--no-json', '--prefix=.'];
  run('npm', ['ci', ...local, '--ignore-scripts', '--no-audit', '--no-fund']);
}

const digest = sourceDigest();
if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== digest) {
  console.error('Building...');
  rmSync('dist', { recursive: true, force: true });
  // Types are checked by `npm run typecheck`.
  run(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck']);
  run(process.execPath, [PRECOMPILE]);
  if (existsSync(COMMAND)) chmodSync(COMMAND, 0o755);
  writeFileSync(BUILD_STAMP, digest);
}
