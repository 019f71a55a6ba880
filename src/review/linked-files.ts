import type { Config } from '../config/config.js';
import { isLayoutFile } from '../resolve/layout/is-layout-file.js';
import type { Program } from '../resolve/program.js';
import { withUsers } from '../resolve/users.js';
import type { Change, Rule } from '../rules/rule.js';
import { align } from './reuse/alignment.js';
import type { TableStore } from './reuse/table-store.js';
import { RuleRunner } from './run-rules.js';

/** The paths where the findings of `linked` rules can differ between the sides. */
export function linkedPaths(
  { base, head }: Change,
  changed: ReadonlySet<string>,
  config: Config,
  rules: readonly Rule[],
  tables: TableStore,
): Set<string> {
  if ([...changed].some(isLayoutFile)) return new Set([...base.files.keys(), ...head.files.keys()]);
  const differsOnlyIn = (path: string, bodiesRead: readonly number[]): boolean => {
    const [before, after] = [base.files.get(path), head.files.get(path)];
    return before !== undefined && after !== undefined && align(before, after, bodiesRead) !== undefined;
  };
  const edited = [...changed].filter((path) => differsOnlyIn(path, []));
  const reshaped = [...changed].filter((path) => !edited.includes(path));
  const linked = new Set([...usersIn(base, reshaped), ...usersIn(head, reshaped)]);
  const others = usersIn(base, edited).filter((path) => !linked.has(path) && !changed.has(path));
  if (others.length === 0) return linked;

  // The rules rarely read another file's bodies. Which ones they do is found out once, on the base.
  const question = JSON.stringify([config, rules.map(({ id }) => id), edited, others]);
  const bodiesRead = tables.remember(base, question, () => {
    const runner = new RuleRunner(base, config, rules);
    for (const path of others) runner.onFile(base.fileAt(path), true);
    return edited.map((path) => [...(base.fileAt(path).bodiesRead ?? [])]);
  });
  const isUnseen = edited.every((path, index) => differsOnlyIn(path, bodiesRead[index] ?? []));
  return isUnseen ? linked : new Set([...linked, ...others]);
}

function usersIn(program: Program, paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => program.files.get(path) ?? []);
  return [...withUsers(program, files)].map(({ path }) => path);
}
