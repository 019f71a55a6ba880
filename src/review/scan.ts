import { loadConfig } from '../config/load-config.js';
import { healthScore } from '../config/score.js';
import type { FactsStore } from '../facts/facts-store.js';
import { isShownOn } from '../findings/finding.js';
import type { ScanResult } from '../findings/results.js';
import { countInjections } from '../frameworks/nest/coverage.js';
import { moduleMap } from '../frameworks/nest/module-map.js';
import { nestModelOf } from '../frameworks/nest/nest-model.js';
import { rules as allRules } from '../rules/index.js';
import type { Rule } from '../rules/rule.js';
import type { Snapshot } from '../source/snapshot.js';
import { concealTokens } from './conceal.js';
import { findFixes } from './fixes/find-fixes.js';
import { failsGate } from './gate.js';
import { loadProgram } from './load-program.js';
import { RuleRunner } from './run-rules.js';
import { uncheckedModels, unreadFiles } from './unchecked.js';

/** Told what a scan is doing and, where that can be counted, how far it has come. */
export type Progress = (stage: string, done?: number, total?: number) => void;

export interface ScanOptions {
  progress?: Progress;
  /** Adds the module graph to the result. */
  withModules?: boolean;
  /** False leaves out `combinedFix`, which costs one more analysis. */
  withCombinedFix?: boolean;
  rules?: readonly Rule[];
}

/** A scan cannot run as it was asked to. */
export class InvalidConfig extends Error {}

/** Every finding in one snapshot. */
export async function scan(
  snapshot: Snapshot,
  store: FactsStore,
  { progress, withModules, withCombinedFix, rules = allRules }: ScanOptions = {},
): Promise<ScanResult> {
  const parsedBefore = store.parsed;
  const { config, problems, notices } = await loadConfig(snapshot, rules);
  if (problems.length) {
    const lines = problems.map(({ file, line, key, message }) => `${file}:${line}: ${key ? `${key}: ` : ''}${message}`);
    throw new InvalidConfig(lines.join('\n'));
  }
  const program = await loadProgram(snapshot, store, (done, total) => progress?.('Parsing', done, total));
  const runner = new RuleRunner(program, config, rules);
  const files = [...program.files.values()];
  progress?.('Working out the wiring');
  const inProject = runner.onProject();
  const inFiles = files.flatMap((file, index) => {
    progress?.('Checking', index + 1, files.length);
    return runner.onFile(file);
  });
  const found = runner.settle([...inProject, ...inFiles]);
  progress?.('Verifying fixes');
  const parsed = store.parsed - parsedBefore;
  const reported = found.filter(({ suppression }) => !suppression);
  const { findings, combinedFix } = await findFixes(
    { program, store, config, rules, found },
    reported,
    withCombinedFix,
  );
  const subjects = files.filter(({ path }) => config.isSubject(path));
  const score = healthScore(
    findings.filter((finding) => isShownOn(finding, 'score')),
    subjects.length,
  );
  return {
    passed: !failsGate(findings, config.failOn) && score >= (config.minScore ?? 0),
    findings,
    combinedFix,
    unchecked: [...unreadFiles(subjects), ...uncheckedModels(program)],
    score,
    notices,
    modules: withModules ? moduleMap(program).map(concealTokens) : undefined,
    stats: {
      files: files.length,
      parsed,
      injections: countInjections(nestModelOf(program)),
    },
  };
}
