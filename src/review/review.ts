import type { FactsCache, FactsStore } from '../facts/facts-store.js';
import { type Finding, isShownOn, type Unchecked } from '../findings/finding.js';
import type { Impact, ReviewResult, Suppressed } from '../findings/results.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import { isSourcePath } from '../resolve/program.js';
import { rules as allRules } from '../rules/index.js';
import type { Change, Rule } from '../rules/rule.js';
import type { Snapshot } from '../source/snapshot.js';
import { Anchors } from './anchors.js';
import { Areas } from './areas.js';
import { Changes, type FileChange } from './changes.js';
import { findOnBothSides } from './compare.js';
import { addDependents, noDependents } from './dependents.js';
import { callersOfChange } from './entry-points.js';
import { findFixes } from './fixes/find-fixes.js';
import { failsGate } from './gate.js';
import { digest } from './identity.js';
import { loadProgram } from './load-program.js';
import { TableStore } from './reuse/table-store.js';
import { loadReviewConfig } from './review-config.js';
import { routeImpact } from './route-impact.js';
import type { Found } from './run-rules.js';
import { subtract } from './subtract.js';
import { uncheckedModels, unreadFiles } from './unchecked.js';

export interface ReviewOptions {
  /** The tip of the base branch, whose config judges the change. The default is the merge base. */
  branch?: Snapshot;
  rules?: readonly Rule[];
  /** Keeps what a review works out about each side, for later reviews by the same build with the same rules. */
  tableCache?: FactsCache;
}

function isAnalysed(path: string | undefined): boolean {
  return path !== undefined && (isSourcePath(path) || isLayoutFile(path) || path.endsWith('.prisma'));
}

/** What a change introduces and fixes. `base` is the merge base. */
export async function review(
  base: Snapshot,
  head: Snapshot,
  store: FactsStore,
  { branch = base, rules = allRules, tableCache }: ReviewOptions = {},
): Promise<ReviewResult> {
  const parsedBefore = store.parsed;
  const { config, report, usable } = await loadReviewConfig(branch, base, head, rules);
  const changes = new Changes(base, head, isAnalysed);
  const relevant = changes.files.filter(({ basePath, headPath }) => isAnalysed(basePath) || isAnalysed(headPath));
  const nothing: ReviewResult = {
    passed: usable,
    introduced: [],
    fixed: [],
    unchecked: [],
    suppressed: [],
    config: report,
    impact: {
      changedLines: 0,
      analysedFiles: [],
      apps: [],
      modules: [],
      entryPoints: [],
      routes: { added: [], removed: [], affected: [] },
    },
    stats: { changed: relevant.length, dependents: 0, parsed: 0 },
  };
  if (!relevant.length) return nothing;

  const sides: Change = {
    base: await loadProgram(changes.base, store),
    head: await loadProgram(changes.head, store),
    headPathOf: (path) => changes.headPathOf(path),
  };
  const tables = new TableStore(store, tableCache);
  for (const side of [sides.base, sides.head]) tables.recall(side);
  const anchors = new Anchors(sides, changes);
  const paths = changes.files.flatMap(({ basePath, headPath }) => [basePath ?? [], headPath ?? []].flat());
  const areas = new Areas(new Set(paths), [sides.base, sides.head]);
  const found = findOnBothSides(sides, areas, config, rules, tables);
  const isOnAddedLine = ({ finding }: Found): boolean => anchors.onLine(finding.file, finding.line) !== undefined;
  const isReported = ({ finding, suppression }: Found): boolean =>
    !suppression && (isShownOn(finding, 'prComment') || isShownOn(finding, 'ciFailure'));
  const difference = subtract(
    found.base.filter(isReported),
    found.head.filter(isReported),
    sides.headPathOf,
    isOnAddedLine,
  );
  const parsed = store.parsed - parsedBefore;
  const { findings: introduced, combinedFix } = await findFixes(
    { program: sides.head, store, config, rules, found: found.head, change: { ...sides, foundOnBase: found.base } },
    difference.introduced.map((entry) => ({ ...entry, finding: explain(entry, sides, anchors, relevant) })),
  );
  const { dependents, ...reach } = reachOf(sides, changes, relevant);

  return {
    ...nothing,
    passed: usable && !failsGate(introduced, config.failOn),
    introduced,
    combinedFix,
    fixed: difference.fixed.map(({ finding }) => finding),
    unchecked: newlyUnchecked(sides, areas, relevant),
    suppressed: newlySuppressed(found, sides, anchors),
    impact: {
      ...nothing.impact,
      ...reach,
      ...(areas.touches('react-router') && { routes: routeImpact(sides, relevant, tables) }),
    },
    stats: { changed: relevant.length, dependents, parsed },
  };
}

/** Adds the changed line that caused a finding, and what the base reveals of its cause. */
function explain(
  { finding, report }: Found,
  sides: Change,
  anchors: Anchors,
  relevant: readonly FileChange[],
): Finding {
  const blame = report.blame?.(sides);
  const suspects = [...(blame?.suspects ?? []), ...('file' in report.at ? [report.at] : [])];
  const involved = [finding.file, ...suspects.map(({ file }) => file.path)];
  const anchor =
    anchors.among(suspects) ??
    anchors.onLine(finding.file, finding.line) ??
    anchors.nearest(finding.message, involved, relevant);
  const category = finding.rule.split('/')[0];
  const cause = digest([blame ? category : finding.rule, anchor ?? finding.fingerprint]);
  return { ...finding, message: blame?.message ?? finding.message, anchor, cause };
}

/** Findings that a comment hides on the head, unless the base already had them hidden. */
function newlySuppressed(found: { base: Found[]; head: Found[] }, sides: Change, anchors: Anchors): Suppressed[] {
  const hidden = (all: Found[]): Found[] => all.filter(({ suppression }) => suppression);
  return subtract(hidden(found.base), hidden(found.head), sides.headPathOf).introduced.flatMap(
    ({ finding, suppression }) => {
      const { rule, severity, message, file } = finding;
      const line = suppression?.line ?? finding.line;
      // An old comment that now hides a new error loosens the gate just as a new comment would.
      return severity === 'error' || anchors.onLine(file, line) ? [{ rule, severity, message, file, line }] : [];
    },
  );
}

function newlyUnchecked(
  { base, head, headPathOf }: Change,
  areas: Areas,
  relevant: readonly FileChange[],
): Unchecked[] {
  const changed = relevant.flatMap(({ headPath }) => head.files.get(headPath ?? '') ?? []);
  const isAsked = (category: string): boolean => areas.touches(category);
  const before = new Set(uncheckedModels(base, isAsked).map(({ file, reason }) => `${headPathOf(file)}\n${reason}`));
  return [
    ...unreadFiles(changed),
    ...uncheckedModels(head, isAsked).filter(({ file, reason }) => !before.has(`${file}\n${reason}`)),
  ];
}

function reachOf(
  sides: Change,
  changes: Changes,
  relevant: readonly FileChange[],
): Pick<Impact, 'changedLines' | 'analysedFiles' | 'apps' | 'modules' | 'entryPoints'> & { dependents: number } {
  const { entryPoints, files: callers } = callersOfChange(sides, changes);
  const reach = { ...noDependents(), files: new Set(callers) };
  const everything = relevant.some(({ basePath, headPath }) => /tsconfig[^/]*\.json$/.test(headPath ?? basePath ?? ''));
  addDependents(sides.base, (path) => everything || changes.ofBase(path) !== undefined, reach);
  addDependents(sides.head, (path) => everything || changes.ofHead(path) !== undefined, reach);
  const dependents = [...reach.files].filter((path) => sides.head.files.has(path) && !changes.ofHead(path));
  return {
    dependents: dependents.length,
    changedLines: relevant
      .flatMap((change) => changes.blocksOf(change))
      .reduce((total, { added, removed }) => total + added.length + removed.length, 0),
    analysedFiles: [...relevant.flatMap(({ headPath }) => headPath ?? []), ...dependents.sort()],
    apps: [...reach.apps].sort(),
    modules: [...reach.modules].sort(),
    entryPoints,
  };
}
