import type { Impact, ReviewResult } from '../../findings/results.js';
import { bullets, count, folded, name, names, paragraphs } from './blocks.js';

const EFFORTS = ['trivial', 'small', 'moderate', 'large', 'very large'];
const LINE_STEPS = [20, 150, 500, 1500];
const WIDE_REACH = { dependents: 25, modules: 10 };

/** Rough by design: a step for each band of size, and one more for a wide reach. */
function effort({ impact, stats }: ReviewResult): string {
  const wide = stats.dependents >= WIDE_REACH.dependents || impact.modules.length >= WIDE_REACH.modules;
  const level = Math.min(EFFORTS.length - 1, LINE_STEPS.filter((step) => impact.changedLines > step).length + +wide);
  const size = `${count(impact.changedLines, 'changed line')}, ${count(stats.dependents, 'dependent file')}`;
  return `${'●'.repeat(level + 1)}${'○'.repeat(EFFORTS.length - 1 - level)} ${EFFORTS[level]} (${size})`;
}

export function reachTable(result: ReviewResult, limit: number): string {
  const { apps, modules, analysedFiles } = result.impact;
  if (analysedFiles.length === 0) return '';
  const cell = (items: string[]): string => names(items, Math.min(limit, 6)) || 'none';
  return [
    '| Apps affected | Modules affected | Review effort |',
    '|---|---|---|',
    `| ${cell(apps)} | ${cell(modules)} | ${effort(result)} |`,
  ].join('\n');
}

export function entryPoints({ entryPoints }: Impact, limit: number): string {
  const calls = (path: string[]): string =>
    (path.length > 6 ? [...path.slice(0, 3), '…', ...path.slice(-2)] : path).map(name).join(' → ');
  return folded(
    `Entry points that reach the change (${entryPoints.length})`,
    bullets(entryPoints, limit, (entry) => [name(entry.name), calls(entry.calls)].filter(Boolean).join(': ')),
  );
}

export function frontEndRoutes({ routes }: Impact, limit: number): string {
  const kinds = Object.entries({ Added: routes.added, Removed: routes.removed, Affected: routes.affected });
  const total = kinds.reduce((sum, [, paths]) => sum + paths.length, 0);
  return folded(
    `Front-end routes (${total})`,
    paragraphs(...kinds.map(([kind, paths]) => paths.length > 0 && `**${kind}:** ${names(paths, limit)}`)),
  );
}
