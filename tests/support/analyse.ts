import { FactsStore } from '../../src/facts/facts-store.js';
import { loadProgram } from '../../src/review/load-program.js';
import { review } from '../../src/review/review.js';
import { scan } from '../../src/review/scan.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { parseCase, project } from './cases.js';

export type Files = Record<string, string>;

/** A fixture string is a project with `//- path` markers, or without any, the text of src/main.ts. */
export function filesOf(fixture: string | Files): Files {
  if (typeof fixture !== 'string') return fixture;
  return project(/^\s*\/\/- /m.test(fixture) ? fixture : `//- src/main.ts\n${fixture}`);
}

export const programOf = (fixture: string | Files) => loadProgram(memorySnapshot(filesOf(fixture)), new FactsStore());

export const scanOf = (fixture: string | Files) => scan(memorySnapshot(filesOf(fixture)), new FactsStore());

/** The findings of one rule, or of one category when `id` ends with a slash. */
export async function findingsOf(id: string, fixture: string | Files) {
  const { findings } = await scanOf(fixture);
  return findings.filter(({ rule }) => (id.endsWith('/') ? rule.startsWith(id) : rule === id));
}

export const reviewOf = (base: string | Files, head: string | Files) =>
  review(memorySnapshot(filesOf(base)), memorySnapshot(filesOf(head)), new FactsStore());

/** A review that reuses no table, though it narrows its work as any does. Its count of parsed files is left at 0. */
export async function fullReviewOf(base: Files, head: Files) {
  const tableCache = { get: () => undefined, set: () => {} };
  const result = await review(memorySnapshot(base), memorySnapshot(head), new FactsStore(), { tableCache });
  return { ...result, stats: { ...result.stats, parsed: 0 } };
}

/** Both sides from one text, whose lines start with `- `, `+ ` or two spaces, as in a boot case. */
export function sidesOf(diff: string): [base: Files, head: Files] {
  const { base, head } = parseCase(`about: -\nbase: -\nhead: -\n${diff.trimStart()}`);
  return [base, head];
}
