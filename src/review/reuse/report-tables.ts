import { type Place, placeOf } from '../../facts/source-file.js';
import type { Program, Table } from '../../resolve/program.js';
import type { Blame, Change, Options, ProjectRule, Repair, RepairContext, Report } from '../../rules/rule.js';
import { subjectOf } from '../identity.js';
import { blameFrom, blameTable } from './blames.js';
import { hashOf, treeOf } from './tree.js';

/** For each rule. Past this, finding a cause costs a model. */
const MAX_STORED_BLAMES = 50;

type Row = Pick<Report, 'message' | 'help' | 'severity' | 'apps' | 'path'> & {
  at: Place | { path: string; line: number };
  subject: (string | { name: string; path: string })[];
  blames: boolean;
  repairs: boolean;
};

export function reportTable(rule: ProjectRule, options: Options): Table<Row[]> {
  return { name: nameOf(rule, options), build: (program: Program) => run(program, rule, options).map(rowOf) };
}

/** The causes of those reports of the head that are likely to be new. */
export function blameTables(change: Change, rule: ProjectRule, options: Options): Table<unknown>[] {
  const keyOf = ({ subject, severity, apps }: Row): string => JSON.stringify([subject, severity, apps?.length]);
  const old = new Set(change.base.table(reportTable(rule, options)).map(keyOf));
  return change.head
    .table(reportTable(rule, options))
    .flatMap((row, index) => (row.blames && !old.has(keyOf(row)) ? [blameOf(change, rule, options, index)] : []))
    .slice(0, MAX_STORED_BLAMES);
}

function blameOf(change: Change, rule: ProjectRule, options: Options, index: number): ReturnType<typeof blameTable> {
  const { base, head, headPathOf } = change;
  const renames = [...base.files.keys()].flatMap((path) => (headPathOf(path) === path ? [] : [path, headPathOf(path)]));
  const name = `cause ${hashOf([nameOf(rule, options), String(index), treeOf(base).id, ...renames])}`;
  return blameTable(name, change, () => run(head, rule, options)[index]);
}

/** A rule's reports, from its table. The rule itself runs only for a repair, or for a cause that is not stored. */
export function tabledReports(program: Program, rule: ProjectRule, options: Options): Report[] {
  return program.table(reportTable(rule, options)).map(({ at, subject, blames, repairs, ...rest }, index): Report => {
    const blame = (change: Change): Blame => blameFrom(program.table(blameOf(change, rule, options, index)), change);
    const repair = (context: RepairContext): Iterable<Repair> | AsyncIterable<Repair> =>
      run(program, rule, options)[index]?.repairs?.(context) ?? [];
    return {
      ...rest,
      at: 'line' in at ? at : program.siteAt(at),
      subject: subject.map((part) =>
        typeof part === 'string' ? part : { name: part.name, file: program.fileAt(part.path) },
      ),
      blame: blames ? blame : undefined,
      repairs: repairs ? repair : undefined,
    };
  });
}

function nameOf({ id }: ProjectRule, options: Options): string {
  return `${id} ${JSON.stringify(options)}`;
}

function newRuns(): Map<string, Report[]> {
  return new Map();
}

function run(program: Program, rule: ProjectRule, options: Options): Report[] {
  const runs = program.derive(newRuns);
  const reports = runs.get(nameOf(rule, options)) ?? [...rule.check(program, options)];
  runs.set(nameOf(rule, options), reports);
  return reports;
}

function rowOf(report: Report): Row {
  const { at, message, help, severity, apps, path, blame, repairs } = report;
  return {
    at: 'file' in at ? placeOf(at) : at,
    subject: subjectOf(report).map((part) =>
      typeof part === 'string' ? part : { name: part.name, path: part.file.path },
    ),
    message,
    help,
    severity,
    apps,
    path,
    blames: blame !== undefined,
    repairs: repairs !== undefined,
  };
}
