import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { redeliverMissed } from '../../src/github/redeliver.js';
import { MAINTAINER, type PullRequest, waitFor } from '../support/local-github/index.js';
import { markers, setUpHarness } from './support/harness.js';

const app = setUpHarness();
const BROKEN = { 'a.ts': 'error A\n' };
const open = (files: Record<string, string> = BROKEN) => app.repository.openPullRequest({ files });
const openChecks = () => app.repository.checkRuns().filter(({ status }) => status !== 'completed');

/** Runs a job that dies before its write number `writes + 1`. Says whether it did. */
function dieAfter(writes: number, payload: unknown): Promise<boolean> {
  let left = writes;
  return app.run(payload, { stillOwner: async () => left-- > 0 }).then(
    () => false,
    (error: Error) => {
      expect(error.message).toContain('taken over');
      return true;
    },
  );
}

/** Has a job die before each of its writes in turn, then run again. Returns how many writes it has. */
async function dieEverywhere(prepare: () => Promise<PullRequest>, verify: (pull: PullRequest) => void) {
  for (let writes = 0; ; writes++) {
    const pull = await prepare();
    const payload = app.next();
    const died = await dieAfter(writes, payload);
    await app.run(payload, { attempt: 2 });
    await app.after(app.github.webhooks.settled());
    verify(pull);
    expect(openChecks()).toEqual([]);
    if (!died) return writes;
  }
}

describe('a job that dies and runs again', () => {
  it('publishes a review once', async () => {
    const writes = await dieEverywhere(
      () => open({ 'a.ts': markers(60) }),
      (pull) => {
        expect([pull.reviews.length, pull.reviewComments.length, pull.appComments.length]).toEqual([1, 10, 1]);
        expect(pull.checkRuns.at(-1)).toMatchObject({ conclusion: 'failure', annotations: { length: 60 } });
      },
    );
    expect(writes).toBe(5);
  });

  it('closes the thread of a fixed finding', async () => {
    const prepare = async () => {
      const pull = await app.reviewed(BROKEN);
      await pull.push({ 'a.ts': 'ok A\n' });
      return pull;
    };
    const writes = await dieEverywhere(prepare, (pull) => {
      expect(pull.reviewComments).toMatchObject([{ resolvedBy: 'wirecheck[bot]', edits: 1 }]);
      expect(pull.appComments).toMatchObject([{ body: expect.stringContaining('1 fixed') }]);
    });
    expect(writes).toBe(5);
  });

  it.each([
    ['/wirecheck fix', 'Committed', 2],
    ['/wirecheck fix --pr', 'Opened', 4],
  ])('answers %s once', async (command, answer, expected) => {
    const prepare = async () => {
      const pull = await app.reviewed(BROKEN);
      await pull.comment(command, MAINTAINER);
      await app.run(app.next());
      return pull;
    };
    const writes = await dieEverywhere(prepare, (pull) => {
      expect(pull.appComments.slice(1)).toMatchObject([{ body: expect.stringContaining(answer) }]);
    });
    expect(writes).toBe(expected);
  });
});

describe('a head that moves', () => {
  it('leaves no check open on a commit whose job was lost', async () => {
    const pull = await open();
    const first = pull.headSha;
    await dieAfter(1, app.next());
    await pull.forcePush({ 'a.ts': 'error B\n' });
    await pull.forcePush({ 'a.ts': 'ok\n' });
    app.jobs.reverse();
    await app.drain();
    expect(app.repository.checkRuns(first)).toMatchObject([{ conclusion: 'cancelled' }]);
    expect(new Set(pull.checkRuns.map(({ conclusion }) => conclusion))).toEqual(new Set(['success']));
    expect(pull.comments).toEqual([]);
  });

  it('is followed even if its delivery never comes', async () => {
    const pull = await open();
    app.afterAnalysis = () =>
      app.analysed.length === 1 && app.github.webhooks.capture(() => pull.push({ 'a.ts': 'ok\n' }));
    await app.drain();
    expect(app.repository.checkRuns().map(({ conclusion }) => conclusion)).toEqual(['cancelled', 'success']);
    expect(pull.comments).toEqual([]);
  });

  it('is waited for when the API lags behind the delivery', async () => {
    const pull = await app.reviewed(BROKEN);
    const old = pull.headSha;
    await pull.push({ 'a.ts': 'ok\n' });
    pull.record.head.sha = old;
    await expect(app.run(app.next())).rejects.toThrow('does not show the new head');
  });

  it('closes the check of a pull request that was closed meanwhile', async () => {
    const pull = await open();
    const payload = app.next();
    await dieAfter(1, payload);
    await pull.close();
    await app.run(payload);
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'cancelled' }]);
  });
});

describe('when GitHub fails', () => {
  it.each(['error-before', 'error-after'] as const)('writes everything once after an %s', async (kind) => {
    const operations = [
      'apps/create-installation-access-token',
      'pulls/get',
      'checks/create',
      'checks/update',
      'pulls/create-review',
      'issues/create-comment',
    ];
    for (const operation of operations) app.github.faults.add({ kind, operation });
    const pull = await app.reviewed({ 'a.ts': markers(60) });
    expect([pull.reviews.length, pull.appComments.length]).toEqual([1, 1]);
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'failure', annotations: { length: 60 } }]);

    app.github.faults.add({ kind, operation: 'graphql' });
    await app.after(pull.comment('/wirecheck fix', MAINTAINER));
    expect(pull.appComments[1]?.body).toContain('Committed');
    expect(app.github.faults.injected).toHaveLength(7);
  });

  it.each(['primary-limit', 'secondary-limit'] as const)('sends nothing until a %s has passed', async (kind) => {
    const pull = await open();
    const payload = app.next();
    app.github.faults.add({ kind, operation: 'pulls/create-review', seconds: 600 });
    const error = await app.run(payload).catch((thrown) => thrown);
    expect(app.handler.retryDelay(error)).toBeGreaterThan(500_000);
    const sent = app.github.requests.length;
    expect(app.handler.retryDelay(await app.run(payload).catch((thrown) => thrown))).toBeGreaterThan(500_000);
    expect([app.github.requests.length, pull.checkRuns[0]?.status]).toEqual([sent, 'in_progress']);
  });

  it('carries on after a rate limit, in the same check run', async () => {
    const pull = await open();
    const payload = app.next();
    app.github.faults.add({ kind: 'secondary-limit', operation: 'issues/create-comment', seconds: 0 });
    await sleep(Number(app.handler.retryDelay(await app.run(payload).catch((thrown) => thrown))));
    await app.run(payload, { attempt: 2 });
    expect([pull.checkRuns.length, pull.reviews.length, pull.appComments.length]).toEqual([1, 1, 1]);
  });

  it('fails the check with the reason and the way to retry once retries run out', async () => {
    const pull = await open({ 'a.ts': 'fine\n' });
    const payload = app.next();
    const error = Object.assign(new Error('More than 512 MB for @team'), { permanent: true });
    app.afterAnalysis = () => Promise.reject(error);
    await expect(app.run(payload)).rejects.toBe(error);
    expect(app.handler.retryDelay(error)).toBe('never');
    await app.handler.giveUp(payload, error);
    expect(pull.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
    expect(pull.checkRuns[0]?.output.summary).toMatch(/```text\nMore than 512 MB for @team\n```[\s\S]*\/reanalyze/);
  });

  it('asks again for the deliveries that never arrived, and only once', async () => {
    const { webhooks } = app.github;
    const { url } = webhooks;
    webhooks.url = undefined;
    const pull = await open();
    webhooks.url = url;
    const [noise] = await webhooks.capture(() => pull.retitle('Other'));
    for (let sent = 0; noise && sent < 110; sent++) await webhooks.deliver(noise);
    expect(await redeliverMissed(app.app)).toBe(1);
    await waitFor('the redelivery', () => webhooks.deliveries.at(-1)?.redelivery);
    expect([app.jobs.length, await redeliverMissed(app.app)]).toEqual([1, 0]);
  });
});

it('gives the analysis a token that can only read the one repository', async () => {
  await app.reviewed(BROKEN);
  const token = app.github.state.tokens.get(app.analysed[0]?.token ?? '');
  expect(token?.permissions).toEqual({ contents: 'read', metadata: 'read' });
  expect(token?.repositoryIds).toEqual([app.repository.record.id]);
});

it('forgets a removed repository and an uninstalled account, and drops their jobs quietly', async () => {
  await open();
  const orphan = app.next();
  const { id } = app.github.installation('acme');
  await app.after(app.github.removeFromInstallation(app.repository));
  await app.after(app.github.uninstall('acme'));
  expect(app.forgotten).toEqual([
    [id, app.repository.record.id],
    [id, undefined],
  ]);
  await expect(app.handler.giveUp(orphan, await app.run(orphan).catch((thrown) => thrown))).resolves.toBeUndefined();
});

it('leaves a job of another version for a worker that can read it', async () => {
  const error = await app.run({ version: 2 }).catch((thrown) => thrown);
  expect([error.message, app.handler.retryDelay(error)]).toEqual([expect.stringContaining('version 1'), undefined]);
});
