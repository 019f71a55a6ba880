// Runs the built server against a GitHub on loopback, and prints what it posts.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { terminalPaint } from '../src/cli/output.js';
import { withoutMarker } from '../src/github/publish/markers.js';
import { AppProcess } from '../tests/support/app-process.js';
import { type CheckRun, LocalGitHub } from '../tests/support/local-github/index.js';
import { BREAKING_CHANGE, SHOP } from './shop.js';

const paint = terminalPaint();

function step(text: string): void {
  console.log(`\n${paint(text, 'bold')}`);
}

function show(title: string, body: string): void {
  console.log(`\n  ┌ ${title}\n${withoutMarker(body).replace(/^/gm, '  │ ')}\n  └`);
}

function showCheck({ name, conclusion, output }: CheckRun, expected: string): void {
  console.log(`\n  Check "${name}": ${paint(`${conclusion}`, 'bold')}. ${output.title}`);
  if (conclusion !== expected) throw new Error(`The check should have concluded ${expected}:\n${output.summary}`);
}

async function play(github: LocalGitHub): Promise<void> {
  step('1. A pull request to a small Nest app changes one line. It still compiles.');
  const repository = github.createRepository('acme/shop', SHOP);
  const pull = await repository.openPullRequest({ title: 'Share the mail templates', files: BREAKING_CHANGE });
  show('The change', repository.git.run(['diff', 'main', pull.headSha]));

  step('2. wirecheck reviews it.');
  showCheck(await pull.waitForCheck(), 'failure');
  const [inline] = pull.reviewComments;
  const [summary] = pull.appComments;
  if (!inline || !summary) throw new Error('The review posted no comment.');
  show(`Inline comment on ${inline.path}:${inline.line}`, inline.body);
  show('Summary comment', summary.body);

  step('3. The author commits the suggestion.');
  await pull.applySuggestion(inline);
  show('The fix', repository.git.run(['diff', `${pull.headSha}~`, pull.headSha]));
  showCheck(await pull.waitForCheck(), 'success');
  console.log(`  The thread was resolved by ${inline.resolvedBy}.`);
  show('Summary comment, edited in place (above the folds)', summary.body.split('\n\n<details>')[0] ?? '');
}

const folder = mkdtempSync(join(tmpdir(), 'wirecheck-demo-'));
const github = await LocalGitHub.start();
let app: AppProcess | undefined;
try {
  app = await AppProcess.start('serve', github, folder);
  console.log(`wirecheck is serving at ${app.url}, for a local GitHub at ${github.url}.`);
  await play(github);
} catch (error) {
  console.error(`\nThe demo failed: ${error}\n\nThe server's log:\n${app?.output ?? ''}`);
  process.exitCode = 1;
} finally {
  await app?.stop();
  await github.stop();
  rmSync(folder, { recursive: true, force: true });
}
