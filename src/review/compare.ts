import type { Config } from '../config/config.js';
import type { SourceFile } from '../facts/source-file.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import type { Program } from '../resolve/program.js';
import type { Change, Rule } from '../rules/rule.js';
import type { Changes } from './changes.js';
import { type Found, RuleRunner } from './run-rules.js';

/** The findings of both sides, wherever they can differ. */
export function findOnBothSides(
  sides: Change,
  changes: Changes,
  config: Config,
  rules: readonly Rule[],
): { base: Found[]; head: Found[] } {
  const base = new RuleRunner(sides.base, config, rules, sides);
  const head = new RuleRunner(sides.head, config, rules, sides);
  const onBase = base.onProject();
  const onHead = [...head.onProject(), ...head.onChange(sides)];

  const changed = new Set(changes.files.flatMap(({ basePath, headPath }) => [basePath ?? [], headPath ?? []].flat()));
  const linked = linkedTo(changed, [sides.base, sides.head]);
  // A finding that comes or goes can hide or uncover another on its line.
  const inFull = new Set(changed);
  for (const { rule, finding } of [...onBase, ...onHead]) if (rule.supersedes) inFull.add(finding.file);

  const complete = (runner: RuleRunner, found: Found[]): Found[] => {
    const onFile = (file: SourceFile): Found[] =>
      inFull.has(file.path) || linked(file.path) ? runner.onFile(file, !inFull.has(file.path)) : [];
    return runner.settle([...found, ...[...runner.program.files.values()].flatMap(onFile)]);
  };
  return { base: complete(base, onBase), head: complete(head, onHead) };
}

/** Which files can reach a changed one through their imports, on either side. */
function linkedTo(changed: ReadonlySet<string>, programs: readonly Program[]): (path: string) => boolean {
  if ([...changed].some(isLayoutFile)) return () => true;
  const linked = new Set<string>();
  for (const program of programs) {
    const files = [...changed].flatMap((path) => program.files.get(path) ?? []);
    for (const { path } of program.withImporters(files)) linked.add(path);
  }
  return (path) => linked.has(path);
}
