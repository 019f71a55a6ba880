import { EditSet, type TextEdit } from '../../edits/text-edits.js';
import type { Rule } from '../../rules/rule.js';
import type { Found } from '../run-rules.js';
import { defectOf } from './judge.js';
import type { Texts, Trial } from './trial.js';
import type { Solution, Workshop } from './workshop.js';

const MAX_STEPS = 6;

interface Step {
  titles: string[];
  edits: readonly TextEdit[];
  partial?: boolean;
}

function categoryOf({ id }: Rule): string {
  return id.slice(0, id.indexOf('/'));
}

/** Looks, depth first, for a chain of repairs that meets every goal, and mends whatever it uncovers on the way. */
export class Search {
  private readonly seen = new Set<string>();
  private readonly kindred: Rule[];

  /** `bystanders` are credited to a solution that happens to remove them too. */
  constructor(
    private readonly workshop: Workshop,
    private readonly goals: readonly Found[],
    private readonly bystanders: readonly Found[] = [],
  ) {
    const categories = new Set(goals.map(({ rule }) => categoryOf(rule)));
    this.kindred = workshop.analysis.rules.filter((rule) => categories.has(categoryOf(rule)));
  }

  solve(): Promise<Solution | undefined> {
    return this.extend(this.workshop.judge.unedited, this.goals, [], 0);
  }

  /** Continues from edits that are made already. */
  async complete(texts: Texts): Promise<Solution | undefined> {
    const trial = await this.workshop.trialOf(texts);
    const open = trial && this.openIn(trial);
    return trial && open ? this.extend(trial, open, [], 1) : undefined;
  }

  private async extend(
    trial: Trial,
    open: readonly Found[],
    titles: string[],
    depth: number,
  ): Promise<Solution | undefined> {
    const [first] = open;
    if (!first) return { titles, texts: trial.texts, solves: [...this.goals, ...this.alsoSolved(trial)] };
    if (depth === MAX_STEPS || open.some(({ report }) => !report.repairs)) return undefined;
    // The first repair goes alone, since it often mends the rest.
    for await (const step of this.steps(trial, first, depth ? open : [])) {
      const texts = this.workshop.originals.edited(step.edits, trial.texts);
      const state = JSON.stringify([...(texts ?? [])].sort());
      if (!texts || this.seen.has(state)) continue;
      this.seen.add(state);
      const next = await this.workshop.trialOf(texts);
      if (!next) return undefined;
      const left = this.openIn(next);
      if (!left || countOf(first, left, step) >= countOf(first, open, step)) continue;
      const solution = await this.extend(next, left, [...titles, ...step.titles], depth + 1);
      if (solution) return solution;
    }
    return undefined;
  }

  private async *steps(trial: Trial, first: Found, together: readonly Found[]): AsyncGenerator<Step> {
    if (together.length > 1) {
      const merged = new EditSet();
      const titles: string[] = [];
      for (const found of together) {
        const { value: best } = await this.workshop.candidates(found, trial).next();
        if (!best) return;
        if (merged.add(best.edits)) titles.push(best.title);
      }
      yield { titles, edits: merged.edits };
    }
    for await (const { title, ...repair } of this.workshop.candidates(first, trial))
      yield { titles: [title], ...repair };
  }

  /** What is left to repair. Undefined when the trial is a dead end. */
  private openIn(trial: Trial): Found[] | undefined {
    const { judge } = this.workshop;
    const { goals } = this;
    if (trial.brokenPaths().length || judge.losesSight(goals, trial)) return undefined;
    const openAmong = (found: Found[]): Found[] => [
      ...new Set([...judge.harm(goals, found), ...judge.unmet(goals, found)]),
    ];
    // Most candidates fail on the goals' own kind of rule, so the others run only at the end.
    const open = openAmong(trial.onProject(this.kindred));
    return open.length ? open : openAmong(judge.findAll(goals, trial));
  }

  private alsoSolved(trial: Trial): Found[] {
    const { judge } = this.workshop;
    const others = this.bystanders.filter((other) => this.kindred.includes(other.rule) && !this.goals.includes(other));
    const left = new Set(trial.onProject(this.kindred).map(defectOf));
    return others.filter((other) => !left.has(defectOf(other)) && !judge.losesSight([other], trial));
  }
}

/** A step makes progress if it removes a defect from some of the apps that have it, or as a partial one, changes it. */
function countOf(target: Found, all: readonly Found[], { partial }: Step): number {
  const stateOf = (found: Found): string =>
    JSON.stringify([defectOf(found), found.report.apps?.length, partial && found.report.message]);
  const state = stateOf(target);
  return all.filter((found) => stateOf(found) === state).length;
}
