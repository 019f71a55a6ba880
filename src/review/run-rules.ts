import type { Config } from '../config/config.js';
import { filterIgnored } from '../config/ignore.js';
import { SURFACES } from '../config/settings.js';
import { findSuppression, type Suppression, suppressionsInText, suppressionsOf } from '../config/suppressions.js';
import { lineAt, type SourceFile } from '../facts/source-file.js';
import { type Finding, lowerSeverity } from '../findings/finding.js';
import type { Program, Table } from '../resolve/program.js';
import { FileView } from '../rules/file-view.js';
import type { Change, Report, Rule } from '../rules/rule.js';
import { textOf } from './changes.js';
import { fingerprintOf, type Part, partsOf } from './identity.js';
import { blameTables, reportTable, tabledReports } from './reuse/report-tables.js';

const MINIFIED_LINE = 1000;
const MINIFIED_SHARE = 0.8;

/** A finding, with what a review and a fix need to know of its origin. */
export interface Found {
  finding: Finding;
  rule: Rule;
  report: Report;
  /** The rule and how certain it was: a finding that becomes certain is a new one. */
  kind: string;
  parts: Part[];
  /** The comment that hides it. */
  suppression?: Suppression;
}

/** Runs the enabled rules on one program. */
export class RuleRunner {
  private readonly rules: readonly Rule[];
  private readonly suppressions = new Map<string, Suppression[]>();
  private readonly occurrences = new Map<string, number>();

  constructor(
    readonly program: Program,
    private readonly config: Config,
    rules: readonly Rule[],
    /** Set where only the findings that can differ between its sides are wanted. */
    private readonly change?: Change,
  ) {
    this.rules = rules.filter(({ id }) => config.runs(id));
  }

  /** Runs the rules that look at the whole program. */
  onProject(): Found[] {
    const { program, change } = this;
    return this.rules.flatMap((rule) => {
      if (rule.scope !== 'model' && rule.scope !== 'project') return [];
      const { options } = this.config.settingsFor(rule, '');
      if (change && !rule.narrow) return this.record(rule, tabledReports(program, rule, options));
      return this.record(rule, rule.check(program, options, change && rule.narrow?.(change)));
    });
  }

  /** The tables that the rules need in a review. Each may be worked out from those before it. */
  *tables(): Iterable<Table<unknown>> {
    const { program, change, config } = this;
    for (const rule of this.rules) {
      if (rule.scope === 'change') yield* rule.tables ?? [];
      if (rule.scope !== 'model') continue;
      const { options } = config.settingsFor(rule, '');
      yield reportTable(rule, options);
      if (program === change?.head) yield* blameTables(change, rule, options);
    }
  }

  /** Those of the `project` rules that run everywhere. */
  exactTables(): Table<unknown>[] {
    return this.rules.flatMap((rule) =>
      rule.scope === 'project' && !rule.narrow ? reportTable(rule, this.config.settingsFor(rule, '').options) : [],
    );
  }

  onChange(change: Change): Found[] {
    return this.rules.flatMap((rule) =>
      rule.scope === 'change' ? this.record(rule, rule.check(change, this.config.settingsFor(rule, '').options)) : [],
    );
  }

  /** Runs the rules that judge one file at a time. `linkedOnly` leaves out those that read nothing else. */
  onFile(file: SourceFile, linkedOnly = false): Found[] {
    const { config, program } = this;
    if (file.facts.problem || !config.isSubject(file.path) || isMinified(file)) return [];
    const view = new FileView(file);
    return this.rules.flatMap((rule) => {
      if (rule.scope !== 'linked' && (rule.scope !== 'file' || linkedOnly)) return [];
      if (!config.runsOn(rule.id, file.path)) return [];
      const { options } = config.settingsFor(rule, file.path);
      return this.record(rule, rule.scope === 'file' ? rule.check(view, options) : rule.check(view, program, options));
    });
  }

  /** Drops what the config ignores and what another rule says better, marks what comments suppress, and sorts. */
  settle(found: readonly Found[]): Found[] {
    const placed = (id: string, { file, line }: Finding): string => `${id}\n${file}\n${line}`;
    const shown = new Set(
      filterIgnored(
        found.map(({ finding }) => finding),
        this.config.ignore,
      ),
    );
    const superseded = new Set(
      found.flatMap(({ rule, finding }) => (rule.supersedes ?? []).map((id) => placed(id, finding))),
    );
    return found
      .filter(({ finding }) => shown.has(finding) && !superseded.has(placed(finding.rule, finding)))
      .map((entry) => ({
        ...entry,
        suppression: findSuppression(this.suppressionsIn(entry.finding.file), entry.finding),
      }))
      .sort((a, b) => compareFindings(a.finding, b.finding));
  }

  private suppressionsIn(path: string): Suppression[] {
    const file = this.program.files.get(path);
    const suppressions =
      this.suppressions.get(path) ??
      (file ? suppressionsOf(file) : suppressionsInText(textOf(this.program.snapshot, path)));
    this.suppressions.set(path, suppressions);
    return suppressions;
  }

  private record(rule: Rule, reports: Iterable<Report>): Found[] {
    return [...reports].flatMap((report): Found[] => {
      const { at, message, help, path } = report;
      const [file, line] = 'file' in at ? [at.file.path, lineAt(at.file, at.span.pos)] : [at.path, at.line];
      if (!this.config.runsOn(rule.id, file)) return [];
      const settings = this.config.settingsFor(rule, file);
      const isDemoted = report.severity !== undefined && report.severity !== rule.severity;
      const severity = isDemoted ? lowerSeverity(settings.severity, report.severity) : settings.severity;
      const kind = `${rule.id}:${isDemoted ? report.severity : ''}`;
      const parts = partsOf(this.program, report);
      const first = fingerprintOf(kind, parts, 0);
      const occurrence = this.occurrences.get(first) ?? 0;
      this.occurrences.set(first, occurrence + 1);
      const fingerprint = occurrence ? fingerprintOf(kind, parts, occurrence) : first;
      const finding: Finding = { rule: rule.id, severity, message, help, file, line, fingerprint, path };
      if (settings.surfaces.length < SURFACES.length) finding.surfaces = settings.surfaces;
      return [{ finding, rule, report, kind, parts }];
    });
  }
}

function compareFindings(a: Finding, b: Finding): number {
  const byText = (x: string, y: string): number => (x < y ? -1 : Number(x > y));
  return byText(a.file, b.file) || a.line - b.line || byText(a.rule, b.rule) || byText(a.message, b.message);
}

/** Minified JavaScript is a copy of a library, or build output: nobody could act on a finding in it. */
function isMinified({ path, facts: { lineLengths } }: SourceFile): boolean {
  if (!/\.[cm]?js$/.test(path)) return false;
  const total = (lengths: readonly number[]): number => lengths.reduce((sum, length) => sum + length, 0);
  return total(lineLengths.filter((length) => length > MINIFIED_LINE)) > MINIFIED_SHARE * total(lineLengths);
}
