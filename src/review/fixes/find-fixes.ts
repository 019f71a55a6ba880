import { EditSet } from '../../edits/text-edits.js';
import type { Finding, Fix } from '../../findings/finding.js';
import { concealSecrets } from '../conceal.js';
import type { Found } from '../run-rules.js';
import { solveInBatches } from './batches.js';
import { readsOneFile } from './judge.js';
import { Search } from './search.js';
import type { Analysis } from './trial.js';
import { type Solution, Workshop } from './workshop.js';

const MAX_STEPS_IN_TITLE = 3;
const BATCH_SHARE = 0.34;

/** The findings, each with its verified fix if it has one, and all those fixes as one. */
export async function findFixes(
  analysis: Analysis,
  reported: readonly Found[],
  combines = true,
): Promise<{ findings: Finding[]; combinedFix?: Fix }> {
  const goals = reported.filter(({ report }) => report.repairs);
  if (!goals.length) return concealSecrets(analysis.program, { findings: reported.map(({ finding }) => finding) });
  const workshop = new Workshop(analysis, goals);
  workshop.allow(1);
  const searched = await solveEach(workshop, goals.filter(needsSearch));
  workshop.allow(BATCH_SHARE);
  const batched = await solveInBatches(
    workshop,
    goals.filter((goal) => !needsSearch(goal)),
  );

  const fixes = new Map<Found, Fix>();
  for (const { titles, texts, solves } of [...searched, ...batched]) {
    const fix = { title: titleOf(titles), patch: workshop.originals.patchTo(texts) };
    for (const found of solves) if (!fixes.has(found)) fixes.set(found, fix);
  }
  const findings = reported.map((found) =>
    fixes.has(found) ? { ...found.finding, fix: fixes.get(found) } : found.finding,
  );
  const combinedFix = combines ? await combine(workshop, searched, batched) : undefined;
  return concealSecrets(analysis.program, { findings, combinedFix });
}

/** Repairs of what is proved across files depend on each other, so each is verified alone. */
function needsSearch({ rule }: Found): boolean {
  return rule.severity === 'error' && !readsOneFile(rule);
}

/** The findings of one cause are solved together if they can be, and otherwise one by one. */
async function solveEach(workshop: Workshop, goals: readonly Found[]): Promise<Solution[]> {
  let solutions: Solution[] = [];
  const unsolved = new Set(goals.toSorted((a, b) => rankOf(a) - rankOf(b)));
  const triedCauses = new Set<string | undefined>([undefined]);
  for (const goal of unsolved) {
    if (workshop.isSpent) break;
    const { cause } = goal.finding;
    const group = triedCauses.has(cause) ? [] : [...unsolved].filter(({ finding }) => finding.cause === cause);
    triedCauses.add(cause);
    const shared = group.length > 1 ? await new Search(workshop, group, goals).solve() : undefined;
    const solution = shared ?? (await new Search(workshop, [goal], goals).solve());
    if (!solution) continue;
    // An earlier solution that this one makes needless treated a symptom.
    const isNeeded = ({ solves }: Solution): boolean => solves.some((one) => !solution.solves.includes(one));
    solutions = [...solutions.filter(isNeeded), solution];
    for (const solved of solution.solves) unsolved.delete(solved);
  }
  return solutions;
}

function rankOf({ finding }: Found): number {
  return Number(finding.severity !== 'error');
}

/** All the solutions, or failing that the searched ones, or the first. */
async function combine(workshop: Workshop, searched: Solution[], batched: Solution[]): Promise<Fix | undefined> {
  const all = [...searched, ...batched];
  const [first] = all;
  if (!first) return undefined;
  const { originals } = workshop;
  for (const chosen of searched.length && batched.length ? [all, searched] : [all]) {
    if (chosen.length === 1) break;
    const merged = new EditSet();
    for (const { texts, edits = originals.editsTo(texts) } of chosen) merged.add(edits);
    const texts = originals.edited(merged.edits);
    const goals = [...new Set(chosen.flatMap(({ solves }) => solves))];
    workshop.allow(1);
    // Fixes that clash are worked out again, on top of the rest.
    const solution = texts && (await new Search(workshop, goals).complete(texts));
    if (solution) return { title: `Fix ${goals.length} findings`, patch: originals.patchTo(solution.texts) };
  }
  return { title: titleOf(first.titles), patch: originals.patchTo(first.texts) };
}

function titleOf(titles: readonly string[]): string {
  const steps = [...new Set(titles)].map((title, index) =>
    index ? title.charAt(0).toLowerCase() + title.slice(1) : title,
  );
  const more = steps.length - (MAX_STEPS_IN_TITLE - 1);
  const shown = steps.length > MAX_STEPS_IN_TITLE ? [...steps.slice(0, -more), `and ${more} more steps`] : steps;
  return shown.join('; ');
}
