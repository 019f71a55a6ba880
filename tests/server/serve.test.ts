import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import type { AppProcess } from '../support/app-process.js';
import { type PullRequest, waitFor } from '../support/local-github/index.js';
import { freePort, hasRedis } from '../support/redis.js';
import { Deployment } from './deployment.js';
import { mailModule, NEST_APP } from './nest-app.js';

let site: Deployment;
const open = (name = 'acme/shop') =>
  site.github.createRepository(name, NEST_APP).openPullRequest({ files: mailModule(true, 'changed') });
const clonesOf = ({ repository }: PullRequest) =>
  site.files().filter((path) => path.includes(`/${repository.record.id}/`));

describe('a running server', () => {
  let server: AppProcess;
  let pull: PullRequest;

  beforeAll(async () => {
    site = await Deployment.create();
    server = await site.start('serve', { LOG_LEVEL: 'trace' });
    site.github.faults.add({ kind: 'secondary-limit', operation: 'checks/create', seconds: 0 });
    pull = await open();
    await pull.waitForCheck();
    await server.idle();
  });
  afterAll(() => site.remove());

  it('reviews, and fetches with a token that can only read that repository', () => {
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'success' }]);
    const tokens = new Set(
      site.github.requests.filter(({ operation }) => operation === 'git').map(({ token }) => token),
    );
    expect([...tokens].map((token) => [token?.repositoryIds, token?.permissions])).toEqual([
      [[pull.repository.record.id], { contents: 'read', metadata: 'read' }],
    ]);
    expect(site.github.refused).toEqual([]);
  });

  it('reports health, readiness and metrics', async () => {
    expect([await server.get('/healthz'), await server.get('/readyz')]).toMatchObject([
      { status: 200 },
      { status: 200 },
    ]);
    const { text } = await server.get('/metrics');
    expect(text).toContain('wirecheck_queue_jobs{state="waiting"} 0');
    expect(text).toContain('wirecheck_reviews_total{outcome="success"} 1');
    expect(text).toContain('wirecheck_jobs_total{outcome="retried"} 1');
    expect(text).toContain('wirecheck_review_seconds_count{phase="analyse"} 1');
    expect(text).toMatch(/wirecheck_github_rate_limit_remaining{installation="\d+"} 49\d\d/);
  });

  it('logs JSON with the delivery id, and keeps secrets out of the log and the disk', () => {
    const { guid } = site.github.webhooks.deliveries[0].event;
    const messages = server.logs.filter(({ delivery }) => delivery === guid).map(({ msg }) => msg);
    expect(messages).toEqual(expect.arrayContaining(['Webhook answered', 'Job retried', 'Job completed']));
    expect(server.logs).toHaveLength(server.output.trim().split('\n').length);
    const { app, state } = site.github;
    const written = server.output + site.files().map((path) => readFileSync(path, 'latin1'));
    for (const secret of [app.webhookSecret, app.privateKey.split('\n')[2], ...state.tokens.keys()]) {
      expect(written).not.toContain(secret);
    }
  });

  it("serves a rule's page as plain text, and no other file", async () => {
    const [page] = readdirSync('docs/rules/wiring');
    expect(await server.get(`/rules/wiring/${page.replace('.md', '')}`)).toEqual({
      status: 200,
      type: 'text/plain; charset=utf-8',
      text: readFileSync(`docs/rules/wiring/${page}`, 'utf8'),
    });
    for (const path of ['/rules/wiring/none', '/rules/..%2f/cli', '/rules/wiring/..%2f..%2fcli']) {
      expect((await server.get(path)).status).toBe(404);
    }
  });

  it('refuses a forged webhook and an oversized one', async () => {
    const { event } = site.github.webhooks.deliveries[0];
    expect((await site.github.webhooks.deliver(event, { secret: 'development' })).status).toBe(400);
    const status = await new Promise((resolve) => {
      const options = { method: 'POST', headers: { 'content-length': 26 * 2 ** 20 } };
      request(`${site.github.webhooks.url}`, options, (response) =>
        resolve(response.resume().statusCode),
      ).flushHeaders();
    });
    expect(status).toBe(413);
  });

  it('deletes the clones of a removed repository and of an uninstalled account, and no others', async () => {
    const [removed, uninstalled] = [await open('acme/removed'), await open('other/shop')];
    await server.idle();
    expect([removed, uninstalled].map((one) => clonesOf(one).length > 0)).toEqual([true, true]);
    await site.github.removeFromInstallation(removed.repository);
    await site.github.uninstall('other');
    await waitFor('the clones to go', () => clonesOf(removed).length + clonesOf(uninstalled).length === 0);
    expect(clonesOf(pull)).not.toEqual([]);
  });

  it.each([
    ['its packs and cached facts', /\.pack$/],
    ['its config', /\/config$/],
    ['its refs', /\/refs\/|\/shallow$|\/HEAD$/],
  ])('heals a clone after garbage is written over %s', async (_, pattern) => {
    const damaged = clonesOf(pull).filter((path) => pattern.test(path));
    expect(damaged).not.toEqual([]);
    for (const path of damaged) {
      chmodSync(path, 0o600);
      writeFileSync(path, '[garbage');
    }
    const retried = await server.metric('wirecheck_jobs_total{outcome="retried"}');
    await pull.push(mailModule(true, String(pattern)));
    expect((await pull.waitForCheck()).conclusion).toBe('success');
    expect(await server.metric('wirecheck_jobs_total{outcome="retried"}')).toBe(retried);
  });
});

describe('starting and stopping', () => {
  afterEach(() => site.remove());

  it.each([
    ['serve', { WEBHOOK_SECRET: undefined }, 'WEBHOOK_SECRET is not set'],
    ['serve', { WEBHOOK_SECRET: 'development' }, 'WEBHOOK_SECRET is the default'],
    ['serve', { APP_ID: undefined, PRIVATE_KEY: undefined, NODE_ENV: 'production' }, 'APP_ID must be set'],
    ['serve', { PATH: '/nowhere' }, 'Reviews need git 2.31 or later'],
    ['worker', {}, 'A worker needs REDIS_URL'],
  ] as const)('%s refuses to start with %j', async (command, env, message) => {
    site = await Deployment.create();
    const app = site.spawn(command, { ...site.github.env, ...env });
    expect(await app.ended).toBe(2);
    expect(app.output).toContain(message);
  });

  it('registers an App from the manifest, saves its credentials and starts to review', async () => {
    site = await Deployment.create();
    const { GHE_HOST, GHE_PROTOCOL } = site.github.env;
    writeFileSync(join(site.folder, '.env'), 'APP_ID=\nGH_ORG=acme\n');
    const server = site.spawn('serve', { GHE_HOST, GHE_PROTOCOL, PORT: String(await freePort()) });
    [, server.url] = await server.says(/To register one, open (\S+)\n/);
    expect((await server.get('/probot/setup?code=1&state=guess')).status).toBe(400);

    const form = (await server.get('/')).text;
    const field = (name: string) =>
      `${new RegExp(`${name}="([^"]+)"`).exec(form)?.[1]}`.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
    const manifest = JSON.parse(field('value'));
    expect(field('action')).toContain(`${site.github.url}/organizations/acme/settings/apps/new`);
    expect(manifest).toMatchObject({ public: false, default_permissions: site.github.app.permissions });
    const done = await fetch(field('action'), {
      method: 'POST',
      body: new URLSearchParams({ manifest: field('value') }),
    });
    expect(await done.text()).toContain('/installations/new');
    expect(statSync(join(site.folder, '.env')).mode & 0o777).toBe(0o600);

    await server.says(/Listening on/);
    site.github.webhooks.url = manifest.hook_attributes.url;
    expect((await (await open()).waitForCheck()).conclusion).toBe('success');
    await server.stop();
    await site.spawn('serve', { GHE_HOST, GHE_PROTOCOL }).says(/"count":0,"msg":"Asked GitHub for missed/);
  });

  it('drains on SIGTERM, and on the next start resumes what waited and recovers what it missed', async () => {
    site = await Deployment.create();
    const env = { PORT: String(await freePort()), WIRECHECK_CONCURRENCY: '1' };
    const server = await site.start('serve', env);
    const { arrived, release } = site.github.faults.hold('git');
    const [running, waiting] = [await open('acme/running'), await open('acme/waiting')];
    await arrived;
    const stopped = server.stop();
    await server.says(/Draining/);
    expect(await server.get('/readyz')).toMatchObject({ status: 503, text: 'shutting down\n' });
    release();
    expect(await stopped).toBe(0);
    expect(server.output).toContain('Stopped');
    expect([running.checkRuns, waiting.checkRuns]).toMatchObject([[{ conclusion: 'success' }], []]);

    const missed = await open('acme/missed');
    await site.start('serve', env);
    const checks = [await waiting.waitForCheck(), await missed.waitForCheck()];
    expect(checks).toMatchObject([{ conclusion: 'success' }, { conclusion: 'success' }]);
  });

  it.runIf(hasRedis)('with Redis, leaves reviews to workers, and is not ready without it', async () => {
    site = await Deployment.create('redis');
    const server = await site.start('serve');
    const pull = await open();
    expect(await server.metric('wirecheck_queue_jobs{state="waiting"}')).toBe(1);
    const workers = await Promise.all([site.start('worker'), site.start('worker')]);
    expect((await pull.waitForCheck()).conclusion).toBe('success');
    expect(readdirSync(join(site.folder, 'clones')).filter((name) => name.endsWith('.lock'))).toHaveLength(2);
    await site.github.uninstall('acme');
    await waitFor('the clone to go', () => clonesOf(pull).length === 0);
    expect(await workers[0].stop()).toBe(0);
    expect(workers[0].output).toContain('Stopped');

    await site.redis?.stop();
    await open('late/shop');
    expect(site.github.webhooks.deliveries.at(-1)?.status).toBe(500);
    expect([await server.get('/readyz'), await server.get('/healthz')]).toMatchObject([
      { status: 503 },
      { status: 200 },
    ]);
    expect([await server.stop(), await workers[1].stop()]).toEqual([0, 0]);
  });
});
