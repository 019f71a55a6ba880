import { statSync } from 'node:fs';
import { loadavg } from 'node:os';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { resolveCommit } from '../src/source/revisions.js';
import { Deployment } from '../tests/server/deployment.js';
import { cpuSeconds, peakMebibytes } from './process-usage.js';
import { wholeNumber } from './whole-number.js';

const command = new Command('bench:cost')
  .description("Sends a repository's latest TypeScript commits through the App as pull requests, and measures each.")
  .argument('<repository>', 'a git repository on this disk')
  .argument('[revision]', 'the newest commit', 'HEAD')
  .option('--count <reviews>', 'how many commits', wholeNumber, 10)
  .parse();
const [folder, revision] = command.processedArgs;
const { count } = command.opts<{ count: number }>();

const site = await Deployment.create();
try {
  const { github } = site;
  const repository = github.createRepository('team/app');
  await repository.pushFrom(resolve(folder), resolveCommit(folder, revision), 'history');
  const newest = ['rev-list', '--first-parent', `--max-count=${count}`, 'history', '--', ':(glob)**/*.ts'];
  const commits = repository.git
    .run(['--no-literal-pathspecs', ...newest])
    .split('\n')
    .reverse();
  const server = await site.start('serve', { WIRECHECK_ANALYSERS: '1' });
  const pid = Number(server.pid);

  const reviews = [];
  for (const commit of commits) {
    repository.git.setRef('refs/heads/main', `${commit}^`);
    repository.git.setRef(`refs/heads/at-${commit}`, commit);
    const before = { time: performance.now(), cpu: cpuSeconds(pid).total, requests: github.requests.length };
    const { output } = await (await repository.openPullRequest({ branch: `at-${commit}` })).waitForCheck();
    reviews.push({
      verdict: output.title?.slice(0, 40),
      seconds: Number(((performance.now() - before.time) / 1000).toFixed(2)),
      cpuSeconds: Number((cpuSeconds(pid).total - before.cpu).toFixed(2)),
      apiRequests: github.requests.slice(before.requests).filter(({ operation }) => operation !== 'git').length,
    });
  }
  console.table(reviews);
  const disk = site.files().filter((path) => path.includes('/clones/'));
  const [serverMiB, analyserMiB] = peakMebibytes(pid);
  const warm = reviews.slice(1);
  const mean = (key: 'seconds' | 'cpuSeconds') =>
    (warm.reduce((sum, one) => sum + one[key], 0) / warm.length).toFixed(2);
  console.log({
    typeScriptFiles: repository.git.run(['ls-tree', '-r', '--name-only', 'history']).match(/\.tsx?$/gm)?.length,
    afterTheFirst: `${mean('seconds')} s, ${mean('cpuSeconds')} s of CPU`,
    serverMiB,
    analyserMiB,
    diskMiB: Math.round(disk.reduce((sum, path) => sum + statSync(path).size, 0) / 2 ** 20),
    load: loadavg()[0],
  });
} finally {
  await site.remove();
}
