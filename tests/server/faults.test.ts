import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, it } from 'vitest';
import type { AppProcess } from '../support/app-process.js';
import { type PullRequest, type WebhookEvent, waitFor } from '../support/local-github/index.js';
import { freePort, hasRedis } from '../support/redis.js';
import { Deployment } from './deployment.js';
import { mailModule, NEST_APP } from './nest-app.js';

/** Whether each of a pull request's three heads boots. No error comes back once fixed, so none earns a second thread. */
const STORIES = [
  [true, true, false],
  [false, false, false],
  [false, false, true],
  [true, false, false],
  [true, true, true],
];
const PULLS = 40;
const DELIVERIES = 200;
const FAULT_RATES = { 'error-before': 0.03, 'error-after': 0.03, 'primary-limit': 0.003, 'secondary-limit': 0.003 };
/** After each round of pushes, the workers die while GitHub holds one of these requests, which then takes effect. */
const KILL_POINTS = [['pulls/create-review'], ['git'], ['issues/create-comment', 'checks/update']];

let site: Deployment;
afterEach(() => site.remove());

function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

it.each(['sqlite', ...(hasRedis ? ['redis'] : [])])(
  'on %s, every pull request gets its verdict once, through repeats, disorder, GitHub faults and SIGKILL',
  { timeout: 600_000 },
  async (backEnd) => {
    site = await Deployment.create(backEnd);
    const { github } = site;
    const [random, faulty] = [seeded(20_240_229), seeded(987_654_321)];
    const env = { PORT: String(await freePort()), WIRECHECK_LEASE_SECONDS: '4', WIRECHECK_RETRY_SECONDS: '0.05' };
    const startWorkers = (): Promise<AppProcess[]> =>
      Promise.all(
        backEnd === 'redis'
          ? [1, 2].map(() => site.start('worker', { ...env, WIRECHECK_ANALYSERS: '1' }))
          : [site.start('serve', env)],
      );
    const front = backEnd === 'redis' ? await site.start('serve', env) : undefined;
    let workers: AppProcess[] = [];

    const repositories = ['a', 'b', 'c', 'd'].map((owner) => github.createRepository(`${owner}/shop`, NEST_APP));
    const pulls: PullRequest[] = [];
    const story = (index: number) => STORIES[index % STORIES.length];
    const sent: WebhookEvent[] = [];
    let late: WebhookEvent[] = [];

    async function pushRound(round: number): Promise<WebhookEvent[]> {
      const events = await github.webhooks.capture(async () => {
        for (let index = 0; index < PULLS; index++) {
          const files = mailModule(story(index)[round], `${index}.${round}`);
          if (round > 0) await pulls[index].push(files);
          else pulls.push(await repositories[index % 4].openPullRequest({ files, fork: index % 7 === 0 }));
          // The pushes block this process, which is also the GitHub that the App is talking to.
          await sleep(1);
        }
      });
      return events.filter(({ name }) => name === 'pull_request');
    }

    for (const [kind, rate] of Object.entries(FAULT_RATES)) {
      github.faults.add({ kind, times: Number.POSITIVE_INFINITY, when: () => faulty() < rate });
    }
    // Chance alone might spare the writes that must not be repeated.
    for (const operation of ['checks/create', 'pulls/create-review', 'issues/create-comment']) {
      github.faults.add({ kind: 'error-after', operation, times: 3 });
    }

    workers = await startWorkers();
    for (const [round, killPoints] of KILL_POINTS.entries()) {
      const fresh = await pushRound(round);
      // A quarter of a round's events arrive after those of the next.
      const due = [...late, ...fresh.filter((_, index) => round === 2 || index % 4 !== round)];
      late = fresh.filter((event) => !due.includes(event));
      const known = [...sent, ...due];
      const repeats = Math.round((DELIVERIES * (round + 1)) / 3) - known.length;
      const batch = [...due, ...Array.from({ length: repeats }, () => known[Math.floor(random() * known.length)])]
        .map((event) => ({ event, order: random() }))
        .sort((a, b) => a.order - b.order)
        .map(({ event }) => event);
      sent.push(...batch);
      const delivered = (async () => {
        for (const event of batch) await github.webhooks.deliver(event);
      })();
      for (const operation of killPoints) {
        const { arrived, release } = github.faults.hold(operation);
        await arrived;
        await Promise.all(workers.map((worker) => worker.stop('SIGKILL')));
        release();
        // Without Redis the server died too, and what is sent meanwhile is lost until it asks for redelivery.
        await delivered;
        workers = await startWorkers();
      }
    }

    const stored = () =>
      new Set(github.webhooks.deliveries.filter(({ status }) => status === 200).map(({ event }) => event));
    await waitFor('every event to be stored', () => sent.every((event) => stored().has(event)), 200_000);
    await (front ?? workers[0]).idle(400_000);

    expect(sent).toHaveLength(DELIVERIES);
    expect(new Set(github.faults.injected.map(({ kind }) => kind)).size).toBe(4);
    expect(pulls.map((pull) => pull.checkRuns.at(-1)?.output.title)).not.toContain('The review could not finish');
    expect(pulls.map((pull) => pull.checkRuns.at(-1)?.conclusion)).toEqual(
      pulls.map((_, index) => (story(index)[2] ? 'success' : 'failure')),
    );
    expect(repositories.flatMap((one) => one.checkRuns()).filter(({ status }) => status !== 'completed')).toEqual([]);
    for (const [index, pull] of pulls.entries()) {
      const threads = pull.reviewComments.filter(({ replyTo }) => !replyTo).length;
      const counts = [pull.appComments.length, pull.reviews.length, threads, pull.reviewComments.length - threads];
      if (!story(index)[2]) expect(counts, `pull request ${index}`).toEqual([1, 1, 1, 0]);
      // Whether an error that was later fixed got a comment depends on timing.
      else expect(Math.max(...counts), `pull request ${index}`).toBeLessThanOrEqual(story(index)[0] ? 0 : 1);
    }
    expect(github.refused).toEqual([]);
  },
);
