import { lstatSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { isSourcePath } from '../src/resolve/program.js';
import { Clone } from './speed/clone.js';
import { generatedApp } from './speed/generated-app.js';
import { here, measureApp, measureProcess, type Sample, summarise } from './speed/measure.js';
import { openPullRequest } from './speed/pull-request.js';
import { wholeNumber } from './whole-number.js';

const ROWS = {
  baseline: { label: 'P: parse and walk', target: undefined },
  cold: { label: '`review`, empty cache', target: 3 },
  warm: { label: '`review`, next push', target: 0.75 },
  app: { label: 'The App, next push', target: 0.25 },
  scan: { label: '`scan`, empty cache', target: 4 },
  other: { label: 'The other tool', target: undefined },
};
type Row = keyof typeof ROWS;

const command = new Command('bench')
  .description('Times wirecheck against P, a process that only parses the same files. Prints a Markdown table.')
  .argument('[repositories...]', 'git repositories, which are only read (default: a generated app)')
  .option('--rev <revisions...>', 'the commit of each repository, in their order (default: HEAD)')
  .option('--files <counts...>', 'generate an app of each size', (text, sizes: number[] = []) => [
    ...sizes,
    wholeNumber(text),
  ])
  .option('--runs <count>', 'runs of each measurement', wholeNumber, 5)
  .addOption(new Option('--only <rows...>', 'measure only P and these').choices(['cold', 'warm', 'app', 'scan']))
  .option(
    '--other <command>',
    'also time this shell command, in a checkout of the pull request ($BASE and $HEAD are set)',
  )
  .option('--keep', 'keep the scratch clones, for profiling')
  .parse();
const options = command.opts<{
  rev?: string[];
  files?: number[];
  runs: number;
  only?: Row[];
  other?: string;
  keep?: true;
}>();
if (options.runs < 1) command.error('--runs must be at least 1.');

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}, medians of ${options.runs}.\n`);
console.log('| Repository | Measurement | Wall | × P | Target | CPU | × P | Peak memory | × P |');
console.log('|---|---|--:|--:|---|--:|--:|--:|--:|');
try {
  for (const [index, path] of command.args.entries()) {
    const repository = resolve(process.env.INIT_CWD ?? '.', path);
    const name = basename(repository.replace(/[\\/](repo|\.git)$/, '')).replace(/^.*\+/, '');
    await benchmark(name, (clone) => clone.borrow(repository, options.rev?.[index] ?? 'HEAD'));
  }
  for (const size of options.files ?? (command.args.length > 0 ? [] : [2000])) {
    await benchmark('generated', (clone) => {
      clone.commit(generatedApp(size));
      clone.git('repack', '-adq');
    });
  }
  console.log(`\nLoad average at the end: ${loadavg()[0]?.toFixed(1)}.`);
} catch (error) {
  command.error(error instanceof Error ? error.message : String(error));
}

async function benchmark(name: string, fill: (clone: Clone) => void) {
  const scratch = mkdtempSync(join(tmpdir(), 'wirecheck-bench-'));
  try {
    const clone = new Clone(join(scratch, 'clone'));
    fill(clone);
    const statsOf = (path: string) => lstatSync(join(clone.folder, path), { throwIfNoEntry: false });
    const paths = clone.paths().filter((path) => path.endsWith('.ts') && isSourcePath(path) && statsOf(path)?.isFile());
    const megabytes = paths.reduce((sum, path) => sum + Number(statsOf(path)?.size), 0) / 1e6;
    const title = `${name} (${paths.length.toLocaleString('en-US')} files, ${megabytes.toFixed(1)} MB)`;
    print(title, await sample(scratch, clone, paths));
  } finally {
    if (options.keep) console.error(`Kept ${scratch}`);
    else rmSync(scratch, { recursive: true, force: true });
  }
}

async function sample(scratch: string, clone: Clone, paths: string[]): Promise<Record<Row, Sample[]>> {
  const samples: Record<Row, Sample[]> = { baseline: [], cold: [], warm: [], app: [], scan: [], other: [] };
  const wanted = (row: Row) => options.only?.includes(row) ?? true;
  const base = clone.git('rev-parse', 'main');
  const { head, push } = openPullRequest(clone, paths);
  const pushes = Array.from({ length: options.runs }, push);
  const [cache, list] = [join(scratch, 'cache'), join(scratch, 'paths.json')];
  writeFileSync(list, JSON.stringify(paths));

  const env = { WIRECHECK_CACHE_DIR: cache, BASE: base, HEAD: pushes.at(-1) };
  const run = (...words: string[]) => measureProcess(scratch, words, { cwd: clone.folder, env });
  const wirecheck = (...args: string[]) =>
    run(process.execPath, here('../../dist/cli/main.js'), ...args, '--format=json');
  const review = (commit: string) => wirecheck('review', '--base', base, '--head', commit);
  const emptyCache = () => rmSync(cache, { recursive: true, force: true });

  // Interleaved, so that a change in the machine's load falls on every row alike.
  for (const [index, next] of pushes.entries()) {
    console.error(`Run ${index + 1} of ${pushes.length}...`);
    samples.baseline.push(run(process.execPath, here('baseline.cjs'), list));
    emptyCache();
    if (wanted('scan')) samples.scan.push(wirecheck('scan', '--rev', base));
    emptyCache();
    if (wanted('cold') || wanted('warm')) samples.cold.push(review(head));
    if (wanted('warm')) samples.warm.push(review(next));
    if (options.other) samples.other.push(run(options.other));
  }
  if (wanted('app')) {
    const task = { repository: join(clone.folder, '.git'), cacheFolder: join(scratch, 'app'), base, mergeBase: base };
    samples.app = (await measureApp([head, ...pushes].map((commit) => ({ ...task, head: commit })))).slice(1);
  }
  return samples;
}

function print(title: string, samples: Record<Row, Sample[]>) {
  const p = summarise(samples.baseline);
  for (const [row, { label, target }] of Object.entries(ROWS)) {
    if (samples[row as Row].length === 0) continue;
    const figures = summarise(samples[row as Row]);
    const cells = (key: keyof Sample, unit: string, digits: number) =>
      figures[key] > 0 ? [`${figures[key].toFixed(digits)} ${unit}`, (figures[key] / p[key]).toFixed(2)] : ['', ''];
    const verdict = target ? `${target}: ${figures.wall <= target * p.wall ? 'met' : 'missed'}` : '';
    const line = [...cells('wall', 's', 2), verdict, ...cells('cpu', 's', 2), ...cells('megabytes', 'MB', 0)];
    console.log(`| ${[row === 'baseline' ? title : '', label, ...line].join(' | ')} |`);
  }
}
