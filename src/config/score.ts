import type { Severity } from '../findings/finding.js';
import { categoryOf } from './settings.js';

const SEVERITY_WEIGHTS: Record<Severity, number> = { error: 3, warning: 1.5, info: 0.5 };
const CORRECTNESS_WEIGHT = 1.3;

/** The wiring and front-end categories weigh as correctness does. */
const CATEGORY_WEIGHTS: Record<string, number> = { security: 1.5, schema: 1.1, architecture: 1, performance: 0.8 };

/** From 0 to 100. `findings` are the unsuppressed ones on the `score` surface, and `files` counts rule subjects. */
export function healthScore(findings: readonly { rule: string; severity: Severity }[], files: number): number {
  if (files === 0) return 100;
  const penalty = findings.reduce(
    (sum, { rule, severity }) =>
      sum + SEVERITY_WEIGHTS[severity] * (CATEGORY_WEIGHTS[categoryOf(rule)] ?? CORRECTNESS_WEIGHT),
    0,
  );
  return Math.max(0, Math.round(100 - (10 * penalty) / files));
}
