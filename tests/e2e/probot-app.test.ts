import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { BREAKING_CHANGE, SHOP } from '../../demo/shop.js';
import { LocalGitHub } from '../support/local-github/index.js';

const HOST = `
  import { createServer } from 'node:http';
  import { createNodeMiddleware, createProbot } from 'probot';
  import * as wirecheck from 'wirecheck';
  const middleware = await createNodeMiddleware(wirecheck.default, { probot: createProbot() });
  const server = createServer(middleware).listen(0, '127.0.0.1', () => process.send([server.address().port, Object.keys(wirecheck)]));
`;

it('reviews inside a plain Probot, through the package’s only export', async () => {
  const github = await LocalGitHub.start();
  const folder = mkdtempSync(join(tmpdir(), 'wirecheck-hosted-'));
  const host = spawn(process.execPath, ['--input-type=module'], {
    env: { ...process.env, ...github.env, WIRECHECK_DATA_DIR: folder },
    stdio: ['pipe', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(host, 'exit');
  onTestFinished(async () => {
    host.kill();
    await ended;
    await github.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  host.stdin?.end(HOST);
  const [[port, exported]] = await once(host, 'message');
  expect(exported).toEqual(['default']);

  github.webhooks.url = `http://127.0.0.1:${port}/api/github/webhooks`;
  const pull = await github.createRepository('acme/shop', SHOP).openPullRequest({ files: BREAKING_CHANGE });
  expect((await pull.waitForCheck()).output.title).toMatch(/^The app will not boot: 2 errors/);
});
