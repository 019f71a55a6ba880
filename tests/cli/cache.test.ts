import { execFile } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { generatedApp } from '../../bench/speed/generated-app.js';
import { commit, repository, temporaryFolder, writeFiles } from '../source/repository.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MODULE = 'src/domain0/order0/feature.module.ts';

/** An app, and a commit after it that stops it from booting. */
function brokenApp() {
  const app = generatedApp(30);
  const folder = repository(app);
  writeFiles(folder, { [MODULE]: app[MODULE].replace('exports: [Order0Service]', 'exports: []') });
  commit(folder);
  return { folder, cache: temporaryFolder() };
}

async function review({ folder, cache }: { folder: string; cache: string }, root = ROOT) {
  const args = [join(root, 'dist/cli/main.js'), 'review', '--base=HEAD^', '--head=HEAD', '--format=json'];
  const env = { ...process.env, WIRECHECK_CACHE_DIR: cache };
  const output = await new Promise<string>((resolve, reject) =>
    execFile(process.execPath, args, { cwd: folder, env }, (error, stdout) =>
      stdout ? resolve(stdout) : reject(error),
    ),
  );
  const { stats, ...result } = JSON.parse(output);
  return { parsed: stats.parsed, result };
}

const filesIn = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

function damage(paths: string[], change: (bytes: Buffer) => Uint8Array) {
  expect(paths).not.toEqual([]);
  for (const path of paths) writeFileSync(path, change(readFileSync(path)));
}

const flipSecondHalf = (bytes: Buffer) =>
  bytes.map((byte, index) => (index > bytes.length / 2 && index % 997 === 0 ? ~byte : byte));

test('cold, warm and damaged caches give the same review', async () => {
  const app = brokenApp();
  const cold = await review(app);
  expect(cold.result.introduced).toContainEqual(
    expect.objectContaining({ rule: 'wiring/unresolved-dependency', fix: expect.anything() }),
  );
  expect(await review(app)).toEqual({ ...cold, parsed: 0 });

  for (const change of [flipSecondHalf, (bytes: Buffer) => bytes.subarray(0, 100)]) {
    damage(filesIn(app.cache, '.pack'), change);
    const { parsed, result } = await review(app);
    expect(parsed).toBeGreaterThan(0);
    expect(result).toEqual(cold.result);
  }
});

test('two processes fill one cache, and the next push parses only its edit', async () => {
  const app = brokenApp();
  const [first, second] = await Promise.all([review(app), review(app)]);
  expect(second.result).toEqual(first.result);
  expect(await review(app)).toEqual({ ...first, parsed: 0 });

  const path = 'src/domain0/order0/feature.service.ts';
  writeFiles(app.folder, { [path]: readFileSync(join(app.folder, path), 'utf8').replace('value.trim()', 'value') });
  commit(app.folder);
  expect((await review(app)).parsed).toBe(1);
});

test('damaged or missing bytecode changes nothing', async () => {
  const app = brokenApp();
  const copy = temporaryFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'), 'junction');
  const { result } = await review(app);

  damage(filesIn(join(copy, 'dist'), '.bin'), flipSecondHalf);
  expect((await review(app, copy)).result).toEqual(result);
  for (const path of filesIn(join(copy, 'dist'), '.bin')) rmSync(path);
  expect((await review(app, copy)).result).toEqual(result);
});
