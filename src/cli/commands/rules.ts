import { readFileSync } from 'node:fs';
import { didYouMean } from '../../config/did-you-mean.js';
import { toJson } from '../../report/json.js';
import { rules } from '../../rules/index.js';
import { EXIT, type Outcome, terminalPaint } from '../output.js';

export function rulesCommand(wanted: string | undefined, format: 'text' | 'json'): Outcome {
  const listed = rules
    .filter(({ id }) => wanted === undefined || id === wanted)
    .map(({ id, severity, description }) => ({ id, severity, description }));
  if (wanted !== undefined && listed.length === 0) {
    const ids = rules.map(({ id }) => id);
    throw new Error(`Unknown rule "${wanted}".${didYouMean(wanted, ids)}`);
  }
  if (format === 'json') return { output: toJson({ rules: listed }), status: EXIT.passed };
  const paint = terminalPaint();
  const entries = listed.map(
    ({ id, severity, description }) => `${paint(id, 'bold')} (${severity})\n  ${description}\n`,
  );
  const page = wanted === undefined ? '' : `\n${pageOf(wanted)}`;
  return { output: entries.join('') + page, status: EXIT.passed };
}

/** Without its heading, which only repeats the id. */
function pageOf(id: string): string {
  return readFileSync(new URL(`../../../docs/rules/${id}.md`, import.meta.url), 'utf8').replace(/^# .*\s+/, '');
}
