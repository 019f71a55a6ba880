import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Command, CommanderError, Option } from 'commander';
import type { GraphOptions } from './commands/graph.js';
import type { ReviewOptions } from './commands/review.js';
import type { ScanOptions } from './commands/scan.js';
import { manifest } from './manifest.js';
import { EXIT, type Outcome, REVIEW_FORMATS, SCAN_FORMATS, warn } from './output.js';

/** Sets the exit status and lets the process end by itself, since exiting would cut piped output short. */
export async function run(argv: string[]): Promise<void> {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may stop early.
    if (error.code !== 'EPIPE') fail(error);
  });
  try {
    await createProgram().parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.passed : EXIT.couldNotRun;
    else fail(error);
  }
}

/** Each command is imported when it runs, so none pays for another's dependencies. */
function createProgram(): Command {
  const { description, version } = manifest;
  const program = new Command('wirecheck').description(description).version(version).exitOverride();
  const reporting = (name: string, summary: string, formats: readonly string[]): Command =>
    program
      .command(name)
      .description(summary)
      .addOption(new Option('--format <format>', 'output format').choices(formats).default('text'));
  const writing = (): Option => new Option('--output <file>', 'write the result to this file, not to standard output');
  const fixing = (commitOption: string): Option =>
    new Option('--fix', 'apply the verified fixes to the files on disk, then report what is left').conflicts(
      commitOption,
    );

  reporting('scan', 'report every finding in a folder or a commit', SCAN_FORMATS)
    .argument('[dir]', 'folder or repository', '.')
    .option('--rev <rev>', 'read this commit, not the files on disk')
    .addOption(writing())
    .addOption(fixing('rev'))
    .action(async (dir: string, options: ScanOptions) => {
      const { scanCommand } = await import('./commands/scan.js');
      finish(await scanCommand(dir, options), options.output);
    });
  reporting('review', 'report what a change introduces, as the App would', REVIEW_FORMATS)
    .option('--repo <dir>', 'repository (default: the one around the current folder)')
    .option('--base <rev>', 'branch that the change goes to (default: the default branch)')
    .option('--head <rev>', 'commit to review (default: the working tree)')
    .addOption(writing())
    .addOption(fixing('head'))
    .action(async (options: ReviewOptions) => {
      const { reviewCommand } = await import('./commands/review.js');
      finish(await reviewCommand(options), options.output);
    });
  program
    .command('graph')
    .description('print the modules, providers, classes, endpoints and calls')
    .argument('[dir]', 'folder or repository', '.')
    .option('--rev <rev>', 'read this commit, not the files on disk')
    .addOption(
      new Option('--format <format>', 'output format').choices(['text', 'json', 'mermaid', 'dot']).default('text'),
    )
    .addOption(
      new Option('--callers <method>', 'only the calls to Class.method or file:Class.method').conflicts('callees'),
    )
    .option('--callees <method>', 'only the calls that it makes')
    .action(async (dir: string, options: GraphOptions) => {
      const { graphCommand } = await import('./commands/graph.js');
      finish(await graphCommand(dir, options));
    });
  reporting('rules', 'list the rules, or print the page of one', ['text', 'json'])
    .argument('[id]', 'rule id')
    .action(async (id: string | undefined, { format }: { format: 'text' | 'json' }) => {
      const { rulesCommand } = await import('./commands/rules.js');
      finish(rulesCommand(id, format));
    });
  program
    .command('serve')
    .description('run the GitHub App')
    .action(async () => (await import('../server/serve.js')).serve());
  program
    .command('worker')
    .description('review the jobs that `serve` puts in Redis')
    .action(async () => (await import('../server/worker.js')).work());
  return program;
}

function finish({ output, status }: Outcome, file?: string): void {
  if (file === undefined) process.stdout.write(output);
  else save(file, output);
  process.exitCode = status;
}

function save(file: string, output: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, output);
  } catch (error) {
    throw new Error(`Could not write "${file}": ${error instanceof Error ? error.message : error}`);
  }
}

function fail(error: unknown): void {
  // These are faults in wirecheck itself, and a report of one needs its stack.
  const isBug = error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
  const text = (isBug && error.stack) || (error instanceof Error ? error.message : String(error));
  for (const line of text.split('\n')) warn(line);
  process.exitCode = EXIT.couldNotRun;
}
