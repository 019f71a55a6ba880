import type { TextEdit } from '../edits/text-edits.js';
import type { Site, SourceFile } from '../facts/source-file.js';
import type { PathStep, Severity } from '../findings/finding.js';
import type { Program, Table } from '../resolve/program.js';
import type { FileView } from './file-view.js';

/**
 * A rule's scope says what it may read, and so when a review must run it again. Reading more than the scope allows
 * makes a review differ from a full scan.
 */
export type Rule = FileRule | LinkedRule | ProjectRule | ChangeRule;

interface RuleInfo {
  /** `category/name`. */
  id: string;
  severity: Severity;
  description: string;
  /** The options that it takes, with their defaults. */
  options?: Options;
  /** Rules whose findings on the same line describe the same defect, and give way to this one's. */
  supersedes?: readonly string[];
}

export type Options = Readonly<Record<string, boolean | number | string | readonly string[]>>;

/** Reads one file and nothing else. A review runs it on the changed files. */
export interface FileRule extends RuleInfo {
  scope: 'file';
  check(view: FileView, options: Options): Iterable<Report>;
}

/**
 * Reads one file and what its imports lead to, and reports in that file. It may not use an app's model.
 * A review runs it on the changed files, and on their users where it can tell a difference.
 */
export interface LinkedRule extends RuleInfo {
  scope: 'linked';
  check(view: FileView, program: Program, options: Options): Iterable<Report>;
}

/** Reads the whole program. A review needs its findings on both sides. */
export interface ProjectRule extends RuleInfo {
  /**
   * The findings of a `model` rule are stored as a `Table`, and reused until a function body that it read changes. So
   * it reads no source text, and keeps nothing about bodies outside its program. Those of a `project` rule are reused
   * only for the very same files.
   */
  scope: 'model' | 'project';
  /** For a rule that is costly to run everywhere: the paths outside which both sides have the same findings. */
  narrow?(change: Change): ReadonlySet<string>;
  /** In a review, `only` is what `narrow` gave, and findings in other files may be left out. */
  check(program: Program, options: Options, only?: ReadonlySet<string>): Iterable<Report>;
}

/** Compares the two sides of a change. Everything that it reports is introduced, and a scan never runs it. */
export interface ChangeRule extends RuleInfo {
  scope: 'change';
  /** What it needs of each side's models, so that a review can have that without building them. */
  tables?: readonly Table<unknown>[];
  check(change: Change, options: Options): Iterable<Report>;
}

export interface Change {
  base: Program;
  head: Program;
  /** The path that a file of the base has on the head. */
  headPathOf(basePath: string): string;
}

/** A declaration's name. Its file counts towards a finding's identity only where another file declares the same name. */
export interface Named {
  name: string;
  file: SourceFile;
}

export interface Report {
  /** A place in a source file, or a line of any other file. */
  at: Site | { path: string; line: number };
  /** Plain text that says what goes wrong and why. It never repeats a secret. */
  message: string;
  help?: string;
  /**
   * What the finding is about, free of positions, so that it keeps its identity when code moves. The default is the
   * enclosing declaration and the syntax at `at`, which suits one expression but not a class or a method.
   */
  subject?: readonly (string | Named)[];
  /** A lower severity than the rule's, for a finding that is less certain. Config cannot raise it. */
  severity?: Severity;
  /** The apps that it affects. A finding that spreads to more of them is introduced again. */
  apps?: readonly string[];
  path?: PathStep[];
  /** In a review: what could have caused it. Without this, the finding's own line is taken. */
  blame?(change: Change): Blame;
  /** Candidate repairs, best first. One is offered only if analysing its result shows that it works. */
  repairs?(context: RepairContext): Iterable<Repair> | AsyncIterable<Repair>;
}

export interface Blame {
  /** Places on either side, likeliest first. The first that the change touched becomes the anchor. */
  suspects: readonly Site[];
  /** Replaces the report's message, when the base explains it better. */
  message?: string;
}

export interface RepairContext {
  program: Program;
  /** Absent in a scan. */
  change?: Change;
}

export interface Repair {
  title: string;
  edits: readonly TextEdit[];
  /** It may mend one link of several: if the finding stays, with another message, its repairs are asked for again. */
  partial?: boolean;
  /** The edits compile away, as `readonly` does, so they are verified in their own files alone. */
  typesOnly?: boolean;
}

export type { TextEdit };
