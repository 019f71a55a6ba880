import { EditSet } from '../../edits/text-edits.js';
import type { Repair } from '../../rules/rule.js';
import type { Found } from '../run-rules.js';
import { defectOf } from './judge.js';
import { type Texts, Trial } from './trial.js';
import type { Solution, Workshop } from './workshop.js';

/** A round tries one candidate in each file, so this also bounds the fixes in one file. */
const MAX_ROUNDS = 40;

interface Attempt {
  goal: Found;
  repair: Repair;
  texts: Texts;
  rest: AsyncGenerator<Repair, undefined>;
}

/**
 * Verifies self-contained repairs in bulk. Each is tried alone in the files that it edits, beside those of other
 * files. The rules that read the whole program then see all the survivors at once.
 */
export async function solveInBatches(workshop: Workshop, goals: readonly Found[]): Promise<Solution[]> {
  const attempts: Attempt[] = [];
  for (const goal of goals) {
    attempts.push(...(await nextAttempt(workshop, goal, workshop.candidates(goal, workshop.judge.unedited))));
  }
  const [harmless, doubtful] = split(await screen(workshop, attempts), ({ repair }) => repair.typesOnly === true);
  return [...harmless, ...(await confirm(workshop, doubtful))].map(({ goal, repair, texts }) => ({
    titles: [repair.title],
    texts,
    edits: repair.edits,
    solves: [goal],
  }));
}

async function nextAttempt(workshop: Workshop, goal: Found, rest: Attempt['rest']): Promise<Attempt[]> {
  for (let next = await rest.next(); !next.done; next = await rest.next()) {
    const texts = workshop.originals.edited(next.value.edits);
    if (texts) return [{ goal, repair: next.value, texts, rest }];
  }
  return [];
}

function pathsOf({ goal, texts }: Attempt): string[] {
  return [goal.finding.file, ...texts.keys()];
}

/** The attempts whose finding is still there, or in whose files something went wrong. */
function failures(workshop: Workshop, attempts: readonly Attempt[], trial: Trial, found: readonly Found[]): Attempt[] {
  const goals = attempts.map(({ goal }) => goal);
  const unmet = new Set(workshop.judge.unmet(goals, found).map(defectOf));
  const harmed = new Set([
    ...trial.brokenPaths(),
    ...workshop.judge.harm(goals, found).map(({ finding }) => finding.file),
  ]);
  return attempts.filter((one) => unmet.has(defectOf(one.goal)) || pathsOf(one).some((path) => harmed.has(path)));
}

async function screen(workshop: Workshop, attempts: readonly Attempt[]): Promise<Attempt[]> {
  const passed: Attempt[] = [];
  let waiting = attempts;
  for (let count = 0; count < MAX_ROUNDS && waiting.length; count++) {
    const claimed = new Set<string>();
    const [round, later] = split(waiting, (attempt) => {
      if (pathsOf(attempt).some((path) => claimed.has(path))) return false;
      for (const path of pathsOf(attempt)) claimed.add(path);
      return true;
    });
    const trial = await Trial.of(workshop.analysis, new Map(round.flatMap(({ texts }) => [...texts])));
    const files = [...claimed].flatMap((path) => trial.program.files.get(path) ?? []);
    const failed = new Set(failures(workshop, round, trial, trial.onFiles(files)));
    passed.push(...round.filter((attempt) => !failed.has(attempt)));
    for (const { goal, rest } of failed) later.push(...(await nextAttempt(workshop, goal, rest)));
    waiting = later;
  }
  return passed;
}

/** Keeps the attempts that harm nothing anywhere. A batch that fails for no reason of one attempt's is halved. */
async function confirm(workshop: Workshop, attempts: readonly Attempt[]): Promise<Attempt[]> {
  const { judge, originals } = workshop;
  const confirmed: Attempt[] = [];
  const batches = [attempts];
  for (const batch of batches) {
    const merged = new EditSet();
    const [together, clashing] = split(batch, ({ repair }) => merged.add(repair.edits));
    const texts = originals.edited(merged.edits);
    const trial = texts && (await workshop.trialOf(texts));
    if (!trial) continue;
    const goals = together.map(({ goal }) => goal);
    const found = judge.findAll(goals, trial);
    const failed = new Set(failures(workshop, together, trial, found));
    const isHarmless = !judge.harm(goals, found).length && !judge.losesSight(goals, trial);
    const [suspects, rest] = split(together, (attempt) => failed.has(attempt));
    if (!failed.size && isHarmless) confirmed.push(...together);
    else if (failed.size && rest.length) batches.push(rest, suspects);
    else if (together.length > 1) batches.push(...split(together, (_, index) => index < together.length / 2));
    else if (together[0]) {
      batches.push(await screen(workshop, await nextAttempt(workshop, together[0].goal, together[0].rest)));
    }
    batches.push(clashing);
  }
  return confirmed;
}

function split<T>(all: readonly T[], accepts: (one: T, index: number) => boolean): [T[], T[]] {
  const parts: [T[], T[]] = [[], []];
  for (const [index, one] of all.entries()) parts[accepts(one, index) ? 0 : 1].push(one);
  return parts;
}
