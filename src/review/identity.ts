import { createHash } from 'node:crypto';
import type { Site } from '../facts/source-file.js';
import type { Program, Table } from '../resolve/program.js';
import { declarationsIn } from '../resolve/symbols.js';
import type { Named, Report } from '../rules/rule.js';

/** A piece of what identifies a finding. `unique` says that the name alone is enough to tell it from all others. */
export interface Part {
  name: string;
  path?: string;
  unique?: boolean;
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 20);
}

/** The top-level names that one file alone declares. */
export const UNIQUE_NAMES: Table<string[]> = {
  name: 'unique names',
  build(program: Program): string[] {
    const counts = new Map<string, number>();
    for (const file of program.files.values()) {
      for (const name of file.facts.declaredNames) counts.set(name, (counts.get(name) ?? 0) + 1);
    }
    return [...counts.keys()].filter((name) => counts.get(name) === 1);
  },
};

function uniqueNames(program: Program): Set<string> {
  return new Set(program.table(UNIQUE_NAMES));
}

/** A numeric `body` is an index among the file's functions. */
const POSITIONS = new Set(['pos', 'end', 'namePos', 'body']);

function defaultSubject({ file, span }: Site): (string | Named)[] {
  const statement = file.facts.statements.find(({ pos, end }) => pos <= span.pos && span.pos < end);
  const [name = ''] = declarationsIn(statement ? [statement] : []).keys();
  const owner = statement?.kind === 'declaration' && statement.value.kind === 'class' ? statement.value : undefined;
  const member = owner?.members.find(({ pos, end }) => pos <= span.pos && span.pos < end);
  const memberName = member && 'key' in member && typeof member.key === 'string' ? member.key : '';
  // Facts have no formatting, so a node keeps its identity when only that changes.
  const code = JSON.stringify(span, (key, value) =>
    POSITIONS.has(key) && typeof value === 'number' ? undefined : value,
  );
  return [{ name, file }, memberName, code];
}

export function subjectOf({ at, subject, message }: Report): readonly (string | Named)[] {
  return subject ?? ('file' in at ? defaultSubject(at) : [message]);
}

export function partsOf(program: Program, report: Report): Part[] {
  const { at } = report;
  const parts = subjectOf(report).map((part): Part => {
    if (typeof part === 'string') return { name: part };
    return { name: part.name, path: part.file.path, unique: program.derive(uniqueNames).has(part.name) };
  });
  const located = parts.some(({ path }) => path !== undefined);
  return located ? parts : [...parts, { name: '', path: 'file' in at ? at.file.path : at.path }];
}

/** Free of lines, and of paths wherever names suffice, so that it survives edits and renames. */
export function fingerprintOf(kind: string, parts: readonly Part[], occurrence: number): string {
  return digest([kind, parts.map(({ name, path, unique }) => (unique ? [name] : [name, path])), occurrence]);
}

/** Identifies a finding within one review, where renames are known. */
export function matchKeyOf(kind: string, parts: readonly Part[], renamed: (path: string) => string): string {
  return JSON.stringify([kind, parts.map(({ name, path }) => [name, path && renamed(path)])]);
}
