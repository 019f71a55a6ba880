export type Severity = 'error' | 'warning' | 'info';

export interface Finding {
  rule: string;
  severity: Severity;
  /** What will go wrong and why. Plain text: names in it come from the repository. */
  message: string;
  /** What to do about it, or the choices where no fix is safe. Plain text. */
  help?: string;
  file: string;
  line: number;
  /** Stays the same when lines shift. */
  fingerprint: string;
  /** In a review: the changed line that caused it. */
  anchor?: Anchor;
  /** In a review: shared by the findings that one change caused, which belong in one comment. */
  cause?: string;
  /** The broken path, from the app's root to the consumer and on to what it lacks. */
  path?: PathStep[];
  fix?: Fix;
  /** The lines of its file that hold a secret, which no output may show. */
  secretLines?: readonly number[];
  /** Where it counts. Absent when it counts everywhere. */
  surfaces?: readonly Surface[];
}

export type Surface = 'cli' | 'prComment' | 'score' | 'ciFailure';

export function isShownOn({ surfaces }: Finding, surface: Surface): boolean {
  return surfaces?.includes(surface) ?? true;
}

export const SEVERITY_RANK: Record<Severity, number> = { error: 2, warning: 1, info: 0 };

export function lowerSeverity(a: Severity, b: Severity = a): Severity {
  return SEVERITY_RANK[b] < SEVERITY_RANK[a] ? b : a;
}

/** `file` is the head's path, or the base's for a deleted file. A `LEFT` line is counted in the base. */
export interface Anchor {
  file: string;
  line: number;
  side: 'LEFT' | 'RIGHT';
}

export interface PathStep {
  name: string;
  role: 'module' | 'consumer' | 'missing';
}

export interface Fix {
  title: string;
  /** A unified diff that `git apply` accepts on the head. */
  patch: string;
}

/** A place that could not be judged. */
export interface Unchecked {
  file: string;
  line: number;
  reason: string;
}
