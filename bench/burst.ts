import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { loadavg } from 'node:os';
import { Command } from 'commander';
import { openQueue } from '../src/jobs/open-queue.js';
import { Deployment } from '../tests/server/deployment.js';
import { mailModule, NEST_APP } from '../tests/server/nest-app.js';
import { emitPull } from '../tests/support/local-github/activity.js';
import type { PullRequest, WebhookEvent } from '../tests/support/local-github/index.js';
import { hasRedis } from '../tests/support/redis.js';
import type { Answer, Burst } from './burst-sender.js';
import { cpuSeconds } from './process-usage.js';
import { wholeNumber } from './whole-number.js';

const P99_LIMIT_MS = 250;
/** Sent ahead, so that reviews are running when the burst arrives. */
const BACKLOG = 40;

const options = new Command('bench:burst')
  .description('Sends a burst of webhooks, each for its own pull request, to an App that is busy reviewing.')
  .option('--deliveries <count>', 'size of the burst', wholeNumber, 1000)
  .option('--connections <count>', 'deliveries in flight at once', wholeNumber, 50)
  .parse()
  .opts<{ deliveries: number; connections: number }>();

const example = createRequire(import.meta.url)('@octokit/webhooks-examples')
  .find(({ name }) => name === 'pull_request')
  .examples.find(({ action }) => action === 'opened');

async function openPullRequests({ github }: Deployment): Promise<WebhookEvent[]> {
  const repositories = Array.from({ length: 10 }, (_, index) => github.createRepository(`team${index}/shop`, NEST_APP));
  const events = await github.webhooks.capture(async () => {
    const pulls: PullRequest[] = [];
    for (let index = 0; index < BACKLOG; index++) {
      pulls.push(await repositories[index % 10].openPullRequest({ files: mailModule(index % 4 > 0, String(index)) }));
    }
    // The burst's pull requests reuse those commits, which spares the set-up thousands of git commands.
    for (let index = 0; index < options.deliveries; index++) {
      const { record } = pulls[index % BACKLOG];
      const number = record.repository.pulls.length + 1;
      const copy = { ...record, id: github.state.nextId(), number, comments: [], reviews: [], reviewComments: [] };
      record.repository.pulls.push(copy);
      await emitPull(github.state, copy, 'opened', copy.author);
    }
  });
  // The local GitHub's payloads are a tenth of the size of real ones.
  return events.map((event) => ({ ...event, payload: { ...event.payload, padding: example } }));
}

async function measure(site: Deployment): Promise<Record<string, number>> {
  const events = await openPullRequests(site);
  const server = await site.start('serve');
  const reviewer = site.redis ? await site.start('worker') : server;
  const { webhooks, app } = site.github;
  const sender = fork(new URL('./burst-sender.ts', import.meta.url));
  const { connections } = options;
  sender.send({
    url: `${webhooks.url}`,
    secret: app.webhookSecret,
    connections,
    events: events.slice(BACKLOG),
  } satisfies Burst);
  await once(sender, 'message');
  for (const event of events.slice(0, BACKLOG)) await webhooks.deliver(event);
  await reviewer.says(/Job completed/);

  const before = { time: performance.now(), cpu: cpuSeconds(Number(server.pid)).own };
  const jobsRunning = await reviewer.metric('wirecheck_queue_jobs{state="running"}');
  sender.send('go');
  const [answers]: Answer[][] = await once(sender, 'message');
  const seconds = (performance.now() - before.time) / 1000;
  const cpu = cpuSeconds(Number(server.pid)).own - before.cpu;

  await Promise.all([server.stop(), reviewer.stop()]);
  const queue = await openQueue({ dataFolder: site.folder, redisUrl: site.redis?.url }, console.error);
  const left = Object.values(await queue.depth()).reduce((sum, count) => sum + count);
  await queue.close();
  const done = reviewer.logs.filter(({ msg }) => msg === 'Job completed').length;
  const times = answers.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const percentile = (share: number) => Math.round(times[Math.ceil(times.length * share) - 1]);
  return {
    answered: answers.filter(({ status }) => status === 200).length,
    stored: left + done - BACKLOG,
    jobsRunning,
    p50: percentile(0.5),
    p99: percentile(0.99),
    max: percentile(1),
    seconds: Number(seconds.toFixed(1)),
    serverCpuSeconds: Number(cpu.toFixed(1)),
    load: Number(loadavg()[0].toFixed(1)),
  };
}

const results: Record<string, Record<string, number>> = {};
for (const backEnd of ['sqlite', ...(hasRedis ? ['redis'] : [])]) {
  const site = await Deployment.create(backEnd);
  results[backEnd] = await measure(site).finally(() => site.remove());
}
console.log(`${options.deliveries} deliveries, ${options.connections} at a time. Answer times are in milliseconds.`);
console.table(results);
const passed = Object.values(results).every(
  ({ answered, stored, p99 }) => answered === options.deliveries && stored === answered && p99 < P99_LIMIT_MS,
);
console.log(`${passed ? 'Met' : 'Missed'}: every delivery stored, and a p99 under ${P99_LIMIT_MS} ms.`);
process.exitCode = passed ? 0 : 1;
