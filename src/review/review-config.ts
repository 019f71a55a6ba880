import type { Config } from '../config/config.js';
import { changedConfigFiles } from '../config/config-files.js';
import { loadConfig } from '../config/load-config.js';
import type { ConfigReport } from '../findings/results.js';
import type { Rule } from '../rules/rule.js';
import type { Snapshot } from '../source/snapshot.js';

export interface ReviewConfig {
  config: Config;
  report: ConfigReport;
  /** False when merging would leave the branch with a config that cannot be read. */
  usable: boolean;
}

/** The config comes from the base branch, so that a change cannot loosen its own gate. */
export async function loadReviewConfig(
  branch: Snapshot,
  base: Snapshot,
  head: Snapshot,
  rules: readonly Rule[],
): Promise<ReviewConfig> {
  const { config, file, problems, notices } = await loadConfig(branch, rules);
  const changedFiles = changedConfigFiles(base, head);
  const headProblems = changedFiles.length ? (await loadConfig(head, rules)).problems : undefined;
  const { failOn, reviewDrafts, comments } = config;
  const sided = [
    ...problems.map((problem) => ({ ...problem, side: 'base' as const })),
    ...(headProblems ?? []).map((problem) => ({ ...problem, side: 'head' as const })),
  ];
  return {
    config,
    report: { file, failOn, reviewDrafts, comments, changedFiles, problems: sided, notices },
    usable: !(headProblems ?? problems).length,
  };
}
