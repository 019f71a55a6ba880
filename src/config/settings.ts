import type { Severity, Surface } from '../findings/finding.js';
import type { ConfigProblem, ConfigReport } from '../findings/results.js';

export const CATEGORIES = [
  'wiring',
  'security',
  'correctness',
  'architecture',
  'performance',
  'schema',
  'angular',
  'react-router',
] as const;

/** Where a finding counts: the terminal, the pull request, the health score and the gate. */
export const SURFACES = ['cli', 'prComment', 'score', 'ciFailure'] as const satisfies Surface[];

export type OptionValue = boolean | number | string | readonly string[];
export type RuleOptions = Readonly<Record<string, OptionValue>>;
export type Problem = Omit<ConfigProblem, 'side'>;

export interface KnownRule {
  id: string;
  /** Each option's default. A configured value must be of the same type. */
  options?: RuleOptions;
}

export interface RuleDefaults extends KnownRule {
  severity: Severity;
  surfaces?: readonly Surface[];
}

export interface RuleSettings {
  severity: Severity;
  surfaces: readonly Surface[];
  options: RuleOptions;
}

export interface RuleOverride extends Partial<RuleSettings> {
  enabled?: boolean;
  excludeClasses?: string[];
}

/** The content of one config file. */
export interface Settings {
  rules?: Record<string, boolean | Severity | RuleOverride>;
  categories?: Record<string, boolean | undefined>;
  include?: string[];
  exclude?: string[];
  ignore?: { rules?: string[]; files?: string[] };
  minScore?: number;
  failOn?: ConfigReport['failOn'];
  reviewDrafts?: boolean;
  comments?: boolean;
  customRulesDir?: string;
}

export function categoryOf(ruleId: string): string {
  return ruleId.split('/', 1)[0] ?? '';
}
