import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { disagreement } from '../tests/support/agreement.js';
import { scanOf } from '../tests/support/analyse.js';
import { BOOTS, formatCase } from '../tests/support/cases.js';
import { randomChange } from '../tests/support/random-app/index.js';
import { type Outcome, runOnRealNest } from '../tests/support/real-nest/index.js';
import { wholeNumber } from './whole-number.js';

const options = new Command('differential')
  .description("Boots random apps on real Nest and compares each verdict with wirecheck's.")
  .option('--count <apps>', 'how many apps', wholeNumber, 2000)
  .option('--seed <seed>', "the first app's seed; the others follow it", wholeNumber, 1)
  .option('--write <folder>', 'write each disagreement there as a .case file')
  .parse()
  .opts<{ count: number; seed: number; write?: string }>();

const tally = { boot: 0, failOnFirstUse: 0, disagree: 0 };
for (let seed = options.seed; seed < options.seed + options.count; seed++) {
  const { about, head } = randomChange(seed);
  const booting = runOnRealNest(head);
  const problem = await scanOf(head).then(
    async ({ findings }) => disagreement(findings, await booting),
    (error) => `the scan threw: ${error}`,
  );
  const outcome = await booting;
  if (outcome.verdict === BOOTS) tally.boot++;
  if (outcome.firstUse) tally.failOnFirstUse++;
  if (!problem) continue;
  tally.disagree++;
  console.log(`seed ${seed}, ${about}: ${problem}`);
  if (options.write) await writeCase(options.write, seed, outcome);
}

console.log(
  `${options.count - tally.disagree} of ${options.count} apps agree with real Nest, on which ${tally.boot} boot ` +
    `(${tally.failOnFirstUse} of them fail on first use) and ${options.count - tally.boot} do not.`,
);
process.exitCode = tally.disagree > 0 ? 1 : 0;

async function writeCase(folder: string, seed: number, { verdict, firstUse }: Outcome) {
  const change = randomChange(seed);
  const verdicts = { base: (await runOnRealNest(change.base)).verdict, head: verdict };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `random-${seed}.case`), formatCase({ ...change, verdicts, firstUse }));
}
