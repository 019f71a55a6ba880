import type { Finding, PathStep } from '../../findings/finding.js';
import { clip, fenced, mermaidLabel } from './escape.js';

const MAX_PATHS = 3;
const MAX_STEPS = 5;

/** A step, and how many were left out before it. */
type Shown = PathStep & { skipped?: number };

/** Keeps the root and the end, where the break is. */
function shorten(path: PathStep[]): Shown[] {
  if (path.length <= MAX_STEPS) return path;
  const skipped = path.length - MAX_STEPS;
  const tail = path.slice(skipped + 1).map((step, index) => (index === 0 ? { ...step, skipped } : step));
  return [...path.slice(0, 1), ...tail];
}

function shape({ name, role }: PathStep): string {
  const label = mermaidLabel(clip(name, 60));
  return role === 'module' ? `[${label}]` : `([${label}])${role === 'missing' ? ':::missing' : ''}`;
}

function arrow({ role, skipped }: Shown): string {
  if (role === 'missing') return '-. cannot get .-x';
  return skipped ? `-- via ${skipped} more -->` : '-->';
}

/** A small picture of the first few broken paths, or nothing when no finding has one. */
export function brokenPaths(findings: Finding[]): string {
  const paths = findings.flatMap(({ path }) => (path && path.length > 1 ? [shorten(path)] : [])).slice(0, MAX_PATHS);
  if (paths.length === 0) return '';
  const ids = new Map<string, string>();
  const lines = new Set<string>();
  for (const path of paths) {
    let previous: string | undefined;
    for (const step of path) {
      const node = shape(step);
      const id = ids.get(node) ?? `n${ids.size}`;
      ids.set(node, id);
      lines.add(`${id}${node}`);
      if (previous) lines.add(`${previous} ${arrow(step)} ${id}`);
      previous = id;
    }
  }
  const style = 'classDef missing fill:#ffebe9,stroke:#cf222e,color:#82071e';
  return fenced('mermaid', ['flowchart LR', ...lines, style].join('\n  '));
}
