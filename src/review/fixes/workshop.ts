import type { Repair } from '../../rules/rule.js';
import { readingTogether } from '../../source/create-snapshot.js';
import type { Found } from '../run-rules.js';
import { Judge } from './judge.js';
import { type Analysis, Originals, type Texts, Trial } from './trial.js';

/** Edits that were shown to remove some findings. */
export interface Solution {
  titles: string[];
  texts: Texts;
  /** Finer than the lines that differ, where the solution is a single repair. */
  edits?: Repair['edits'];
  solves: Found[];
}

const MAX_CANDIDATES = 6;
/** Analyses of the whole program are rationed by its size, and not by the clock, so that results repeat. */
const FILES_TO_ANALYSE = 60_000;
const MIN_ANALYSES = 12;
const MAX_ANALYSES = 150;

/** What every stage of finding fixes shares. */
export class Workshop {
  readonly judge: Judge;
  readonly originals: Originals;
  private analysesLeft = 0;
  private latest: Trial | undefined;

  constructor(
    readonly analysis: Analysis,
    goals: readonly Found[],
  ) {
    this.judge = new Judge(analysis);
    this.originals = new Originals(
      readingTogether(analysis.program.snapshot, [...new Set(goals.map(({ finding }) => finding.file))]),
    );
  }

  get isSpent(): boolean {
    return this.analysesLeft <= 0;
  }

  /** Starts a stage, which may use this share of the ration. */
  allow(share: number): void {
    const ration = FILES_TO_ANALYSE / Math.max(this.analysis.program.files.size, 1);
    this.analysesLeft = Math.ceil(Math.min(Math.max(ration, MIN_ANALYSES), MAX_ANALYSES) * share);
  }

  /** A trial that will be analysed as a whole. Undefined once the ration is spent. */
  async trialOf(texts: Texts): Promise<Trial | undefined> {
    const last = this.latest?.texts;
    if (last?.size === texts.size && [...texts].every(([path, text]) => last.get(path) === text)) return this.latest;
    if (this.isSpent) return undefined;
    this.analysesLeft--;
    this.latest = await Trial.of(this.analysis, texts);
    return this.latest;
  }

  async *candidates({ report }: Found, trial: Trial): AsyncGenerator<Repair, undefined> {
    let count = 0;
    try {
      for await (const repair of report.repairs?.(trial.context) ?? []) {
        yield repair;
        if (++count === MAX_CANDIDATES) return;
      }
    } catch {
      // A fix is a courtesy: code that a repair trips over must not cost the review its verdict.
    }
  }
}
