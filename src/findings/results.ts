import type { Finding, Fix, Severity, Unchecked } from './finding.js';

export interface ScanResult {
  /** False when the gate fails. */
  passed: boolean;
  findings: Finding[];
  unchecked: Unchecked[];
  /** Every fix that can be applied together, verified as one. */
  combinedFix?: Fix;
  score: number;
  /** Things to know about the config, such as a key that is not honoured. */
  notices: string[];
  stats: { files: number; parsed: number; injections: InjectionCounts };
  /** Present when the scan was asked for them. */
  modules?: MappedModule[];
}

export interface MappedModule {
  name: string;
  file: string;
  global: boolean;
  /** The root modules of the apps that load it. */
  apps: string[];
  /** Positions in the same list. */
  imports: number[];
  /** The modules that it imports from packages. */
  packages: string[];
  providers: string[];
  controllers: string[];
  exports: string[];
  /** Its own file, and those of its providers and controllers. */
  files: string[];
}

export interface InjectionCounts {
  resolved: number;
  missing: number;
  unknown: number;
}

export interface ReviewResult {
  /** False when the gate fails. */
  passed: boolean;
  introduced: Finding[];
  fixed: Finding[];
  unchecked: Unchecked[];
  /** Introduced findings that a suppression comment added by this change hides. */
  suppressed: Suppressed[];
  /** Every fix that can be applied together, verified as one. */
  combinedFix?: Fix;
  config: ConfigReport;
  impact: Impact;
  stats: { changed: number; dependents: number; parsed: number };
}

export interface Suppressed {
  rule: string;
  severity: Severity;
  message: string;
  /** The place of the comment. */
  file: string;
  line: number;
}

/** The config that judged a review, which is the base branch's. */
export interface ConfigReport {
  /** Absent when the defaults applied. */
  file?: string;
  failOn: 'error' | 'warning' | 'never';
  reviewDrafts: boolean;
  comments: boolean;
  /** Config files that this change edits. */
  changedFiles: string[];
  problems: ConfigProblem[];
  notices: string[];
}

export interface ConfigProblem {
  side: 'base' | 'head';
  file: string;
  line: number;
  key: string;
  message: string;
}

/** How far a change reaches. */
export interface Impact {
  changedLines: number;
  /** The changed source files and their dependents. */
  analysedFiles: string[];
  /** The root modules of the apps that load an affected module. */
  apps: string[];
  modules: string[];
  /** Entry points that reach a changed method, such as `GET /users/:id`, each with its path of calls. */
  entryPoints: { name: string; calls: string[] }[];
  /** Front-end routes, by path. */
  routes: { added: string[]; removed: string[]; affected: string[] };
}
