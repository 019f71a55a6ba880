import { BINDINGS } from '../calls/bindings.js';
import { ENTRANCES } from '../calls/entrances.js';
import { CLASSES } from '../calls/hierarchy.js';
import type { Config } from '../config/config.js';
import { categoryOf } from '../config/settings.js';
import { HIDDEN_CHANGES } from '../evaluate/hidden-changes.js';
import type { SourceFile } from '../facts/source-file.js';
import { IMPORTERS, type Table } from '../resolve/program.js';
import { USERS } from '../resolve/users.js';
import type { Change, Rule } from '../rules/rule.js';
import { AREA_FILES, type Areas } from './areas.js';
import { DEPENDENTS } from './dependents.js';
import { UNIQUE_NAMES } from './identity.js';
import { linkedPaths } from './linked-files.js';
import type { TableStore } from './reuse/table-store.js';
import { type Found, RuleRunner } from './run-rules.js';
import { frontEndGaps, UNCHECKED_SCHEMAS, UNCHECKED_WIRING } from './unchecked.js';

/** The findings of both sides, wherever they can differ. */
export function findOnBothSides(
  sides: Change,
  areas: Areas,
  config: Config,
  rules: readonly Rule[],
  tables: TableStore,
): { base: Found[]; head: Found[] } {
  const needed = rules.filter(({ id, scope }) => scope === 'file' || areas.touches(categoryOf(id)));
  const base = new RuleRunner(sides.base, config, needed, sides);
  const head = new RuleRunner(sides.head, config, needed, sides);
  // First, so that what the other rules read does not count as read for the tables.
  for (const runner of [base, head]) tables.complete(runner.program, tablesFor(runner, areas));
  const linked = linkedPaths(sides, areas.changed, config, needed, tables);
  const gaps = frontEndGaps((category) => areas.touches(category));
  for (const runner of [base, head]) tables.completeExactly(runner.program, [...runner.exactTables(), ...gaps]);
  const onBase = base.onProject();
  const onHead = [...head.onProject(), ...head.onChange(sides)];

  const inFull = new Set([...areas.changed, ...uncovered(onBase, onHead), ...uncovered(onHead, onBase)]);
  const complete = (runner: RuleRunner, found: Found[]): Found[] => {
    const onFile = (file: SourceFile): Found[] =>
      inFull.has(file.path) || linked.has(file.path) ? runner.onFile(file, !inFull.has(file.path)) : [];
    return runner.settle([...found, ...[...runner.program.files.values()].flatMap(onFile)]);
  };
  return { base: complete(base, onBase), head: complete(head, onHead) };
}

/** With these, a review needs no model of Nest. */
function* tablesFor(runner: RuleRunner, areas: Areas): Iterable<Table<unknown>> {
  yield* runner.tables();
  yield* [IMPORTERS, USERS, AREA_FILES, UNIQUE_NAMES, HIDDEN_CHANGES];
  yield* [BINDINGS, ENTRANCES, CLASSES, DEPENDENTS, UNCHECKED_WIRING];
  if (areas.touches('schema')) yield UNCHECKED_SCHEMAS;
}

/** The files where a finding that only one side has may hide another rule's on its line. */
function uncovered(side: readonly Found[], other: readonly Found[]): string[] {
  const placeOf = ({ finding: { rule, file, line } }: Found): string => `${rule}\n${file}\n${line}`;
  const shared = new Set(other.map(placeOf));
  return side
    .filter((found) => found.rule.supersedes && !shared.has(placeOf(found)))
    .map(({ finding }) => finding.file);
}
