import { filterIgnored } from '../../config/ignore.js';
import { categoryOf } from '../../config/settings.js';
import type { Unchecked } from '../../findings/finding.js';
import type { Rule } from '../../rules/rule.js';
import { matchKeyOf } from '../identity.js';
import type { Found } from '../run-rules.js';
import { subtract } from '../subtract.js';
import { uncheckedModels } from '../unchecked.js';
import { type Analysis, Trial } from './trial.js';

function samePath(path: string): string {
  return path;
}

/** The same for a finding that has only become less certain. */
export function defectOf({ rule, parts }: Found): string {
  return matchKeyOf(rule.id, parts, samePath);
}

export function readsOneFile({ scope }: Rule): boolean {
  return scope === 'file' || scope === 'linked';
}

function tally(found: readonly Found[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const defect of found.map(defectOf)) counts.set(defect, (counts.get(defect) ?? 0) + 1);
  return counts;
}

/** Compares what a trial finds with what the unedited program had. */
export class Judge {
  readonly unedited: Trial;
  private readonly known: Map<string, number>;

  constructor(private readonly analysis: Analysis) {
    this.unedited = new Trial(analysis);
    this.known = tally(analysis.found);
  }

  /** Those of a trial's findings that are goals still unmet. A suppressed or superseded finding is still there. */
  unmet(goals: readonly Found[], found: readonly Found[]): Found[] {
    const wanted = tally(goals);
    const rules = new Set(goals.map(({ rule }) => rule));
    const matching = found.filter((entry) => rules.has(entry.rule) && wanted.has(defectOf(entry)));
    const left = tally(matching);
    return matching.filter((entry) => {
      const defect = defectOf(entry);
      return (left.get(defect) ?? 0) > (this.known.get(defect) ?? 0) - (wanted.get(defect) ?? 0);
    });
  }

  /** New errors and warnings, new doubts of a rule that proves errors, and anything new from a goal's own rule. */
  harm(goals: readonly Found[], found: readonly Found[]): Found[] {
    const { config, change } = this.analysis;
    const rules = new Set(goals.map(({ rule }) => rule));
    const serious = found.filter(
      ({ finding, rule }) =>
        (finding.severity !== 'info' || rule.severity === 'error' || rules.has(rule)) &&
        filterIgnored([finding], config.ignore).length,
    );
    const suspects = subtract(this.analysis.found, serious, samePath).introduced;
    if (!suspects.length) return [];
    // The first analysis dropped superseded findings, and a review skipped the files that the change does not reach.
    const [before, again] = [this.findingsBeside(suspects), new Set(suspects.map(placeOf))];
    const added = subtract(
      before,
      serious.filter((entry) => again.has(placeOf(entry))),
      samePath,
    ).introduced;
    if (!change) return added;
    // A warning that the base had is not news, if restoring a line brings it back.
    const warnings = change.foundOnBase.filter(({ rule }) => rule.severity !== 'error' && !rules.has(rule));
    return subtract(warnings, added, change.headPathOf).introduced;
  }

  /** Whether something that could be judged no longer can, which is how a finding vanishes without being repaired. */
  losesSight(goals: readonly Found[], trial: Trial): boolean {
    const { program, change } = this.analysis;
    const keyOf = ({ file, reason }: Unchecked): string => `${file}\n${reason}`;
    const isAsked = (category: string): boolean => trial.areas.mayHarm(category);
    const before = new Set(uncheckedModels(program, isAsked).map(keyOf));
    const added = uncheckedModels(trial.program, isAsked).filter((entry) => !before.has(keyOf(entry)));
    if (!added.length) return false;
    const onBase = new Set(change && uncheckedModels(change.base, isAsked).map(keyOf));
    return added.some((entry) => !onBase.has(keyOf(entry)) || goals.some(({ finding }) => finding.file === entry.file));
  }

  /** Everything that the edits can have changed, as far as it can block them. */
  findAll(goals: readonly Found[], trial: Trial): Found[] {
    const own = new Set(goals.map(({ rule }) => rule));
    const rules = this.analysis.rules.filter(
      (rule) => own.has(rule) || (this.analysis.config.mayWarn(rule) && trial.areas.mayHarm(categoryOf(rule.id))),
    );
    return [...trial.onProject(rules), ...trial.onFiles(trial.editedFiles), ...trial.onImporters(rules)];
  }

  private findingsBeside(suspects: readonly Found[]): Found[] {
    const { files } = this.analysis.program;
    const paths = new Set(suspects.filter(({ rule }) => readsOneFile(rule)).map(({ finding }) => finding.file));
    return [
      ...this.unedited.onProject([...new Set(suspects.map(({ rule }) => rule))]),
      ...this.unedited.onFiles([...paths].flatMap((path) => files.get(path) ?? [])),
    ];
  }
}

function placeOf({ rule, finding }: Found): string {
  return readsOneFile(rule) ? `${rule.id}\n${finding.file}` : rule.id;
}
