import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { FactsStore } from '../src/facts/facts-store.js';
import type { Finding } from '../src/findings/finding.js';
import { review } from '../src/review/review.js';
import { scan } from '../src/review/scan.js';
import { gitListing } from '../src/source/git.js';
import { gitSnapshot } from '../src/source/git-snapshot.js';
import { wiring } from '../tests/support/agreement.js';
import { wholeNumber } from './whole-number.js';

const SHOWN_ERRORS = 10;

const command = new Command('accuracy')
  .description('Measures the wiring rules on real repositories. It fetches nothing.')
  .argument('<clones>', 'a folder with a clone of each repository, at OWNER/NAME, OWNER+NAME or OWNER+NAME/repo')
  .option('--fixes <tsv>', 'commits to undo: repo, broken_sha, fixed_sha, consumer_class, token')
  .option('--heads <tsv>', 'commits that boot: repo, head_sha')
  .option('--history <commits>', 'also review this many first-parent commits up to each head', wholeNumber, 0)
  .option('--repo <text...>', 'only repositories whose name contains one of these')
  .parse();
const options = command.opts<{ fixes?: string; heads?: string; history: number; repo?: string[] }>();
const [clones = ''] = command.args;

let current: { repo: string; store: FactsStore } | undefined;

if (!options.fixes && !options.heads) command.error('Give --fixes, --heads or both.');
if (options.history > 0 && !options.heads) command.error('--history needs --heads.');
if (options.fixes) await undoFixes(options.fixes);
if (options.heads) {
  const rows = readTable(options.heads, ['repo', 'head_sha']);
  // A monorepo has a row for each app, and one scan covers them all.
  for (const { repo, head_sha } of new Map(rows.map((row) => [row.repo + row.head_sha, row])).values()) {
    await measure(`${repo} ${short(head_sha)}`, () => scanHead(repo, head_sha));
    if (options.history > 0) await measure(`${repo} history`, () => replayHistory(repo, head_sha));
  }
}

async function undoFixes(path: string) {
  const rows = readTable(path, ['repo', 'broken_sha', 'fixed_sha', 'consumer_class', 'token']);
  const tally = { caught: 0, withFix: 0, otherError: 0 };
  for (const { repo, broken_sha, fixed_sha, consumer_class, token } of rows) {
    const label = `${repo} ${short(fixed_sha)} ${consumer_class} <- ${token}`;
    await measure(label, async () => {
      const errors = await introducedErrors(repo, fixed_sha, broken_sha);
      const matches = errors.filter(({ message }) => names(message, consumer_class) && namesToken(message, token));
      const hasFix = matches.some(({ fix }) => fix);
      if (matches.length > 0) tally.caught++;
      else if (errors.length > 0) tally.otherError++;
      if (hasFix) tally.withFix++;
      console.log(`${matches.length === 0 ? 'MISSED' : hasFix ? 'caught, with a fix' : 'caught'}: ${label}`);
      if (matches.length === 0) show(errors);
    });
  }
  console.log(
    `Undone fixes: ${tally.caught} of ${rows.length} caught with consumer and token named, ${tally.withFix} with a ` +
      `fix offered; ${tally.otherError} more raise only other wiring errors.`,
  );
}

async function scanHead(repo: string, commit: string) {
  const { findings, stats } = await scan(gitSnapshot(cloneOf(repo), commit), storeFor(repo));
  const { resolved, missing, unknown } = stats.injections;
  const total = resolved + missing + unknown;
  const share = total === 0 ? 'no injection found' : `${((100 * unknown) / total).toFixed(1)}%`;
  const errors = wiring(findings, 'error');
  console.log(
    `Head ${repo} ${short(commit)}: ${errors.length} wiring errors; ${unknown} of ${total} unknown (${share})`,
  );
  show(errors);
}

async function replayHistory(repo: string, head: string) {
  const listing = ['rev-list', '--first-parent', `--max-count=${options.history + 1}`, '--end-of-options', head];
  const commits = gitListing(cloneOf(repo), listing).trim().split('\n');
  const tally = { reviewed: 0, failing: 0, errors: 0 };
  for (const [index, commit] of commits.entries()) {
    const parent = commits[index + 1];
    if (parent === undefined) break;
    const errors = await introducedErrors(repo, parent, commit);
    tally.reviewed++;
    if (errors.length === 0) continue;
    tally.failing++;
    tally.errors += errors.length;
    console.log(`Commit ${repo} ${commit}:`);
    show(errors);
  }
  console.log(`History ${repo}: ${tally.errors} wiring errors in ${tally.failing} of ${tally.reviewed} commits`);
}

async function introducedErrors(repo: string, base: string, head: string) {
  const clone = cloneOf(repo);
  const { introduced } = await review(gitSnapshot(clone, base), gitSnapshot(clone, head), storeFor(repo));
  return wiring(introduced, 'error');
}

/** One failed measurement fails the run without hiding the others. */
async function measure(label: string, work: () => Promise<void>) {
  try {
    await work();
  } catch (error) {
    console.log(`FAILED: ${label}: ${printable(String(error))}`);
    process.exitCode = 1;
  }
}

/** Commits of one repository share most of their files. Only one store is kept, to bound memory. */
function storeFor(repo: string) {
  if (current?.repo !== repo) current = { repo, store: new FactsStore() };
  return current.store;
}

function cloneOf(repo: string) {
  const flat = repo.replace('/', '+');
  const clone = [repo, flat, `${flat}/repo`]
    .map((path) => join(clones, path))
    .find((path) => existsSync(join(path, 'HEAD')) || existsSync(join(path, '.git')));
  if (clone === undefined) throw new Error(`${clones} has no clone of ${repo}`);
  return clone;
}

function readTable<Column extends string>(path: string, columns: ['repo', ...Column[]]) {
  if (!existsSync(path)) command.error(`${path} does not exist.`);
  const lines = readFileSync(path, 'utf8').trim().split(/\r?\n/);
  const [header = [], ...rows] = lines.map((line) => line.split('\t'));
  const absent = columns.find((column) => !header.includes(column));
  if (absent) command.error(`${path} has no "${absent}" column.`);
  return rows
    .map((cells) => Object.fromEntries(columns.map((column) => [column, cells[header.indexOf(column)] ?? ''])))
    .map((row) => row as Record<'repo' | Column, string>)
    .filter(({ repo }) => options.repo?.some((text) => repo.includes(text)) ?? true);
}

/** A repository's token may be spelled `@InjectRepository(User)` or `UserRepository`, in a row and in a message. */
function namesToken(message: string, token: string) {
  const entity = /^@InjectRepository\((\w+)\)$/.exec(token)?.[1] ?? /^(\w+)Repository$/.exec(token)?.[1];
  if (entity === undefined) return names(message, token);
  return names(message, `${entity}Repository`) || message.includes(`InjectRepository(${entity})`);
}

function names(message: string, name: string) {
  return message.split(/[^\w$]+/).includes(name);
}

function show(errors: Finding[]) {
  for (const { file, line, message } of errors.slice(0, SHOWN_ERRORS)) {
    console.log(printable(`    ${file}:${line} ${message}`));
  }
  if (errors.length > SHOWN_ERRORS) console.log(`    and ${errors.length - SHOWN_ERRORS} more`);
}

function printable(text: string) {
  return text.replace(/\p{Cc}/gu, ' ');
}

function short(commit: string) {
  return commit.slice(0, 8);
}
