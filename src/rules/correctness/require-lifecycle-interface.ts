import { lineageOf } from '../../evaluate/classes.js';
import type { SourceFile } from '../../facts/source-file.js';
import type { TypeNode } from '../../facts/syntax.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import {
  declaresMember,
  LIFECYCLE_HOOKS,
  memberName,
  methodsIn,
  named,
  nestClassesIn,
} from '../shared/nest-classes.js';
import { targetOfType } from '../shared/written-names.js';
import { lazily } from './repairs/lazily.js';

export const requireLifecycleInterface: LinkedRule = {
  id: 'correctness/require-lifecycle-interface',
  severity: 'info',
  description: 'A class has a lifecycle hook but does not implement its interface.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    for (const { type, evaluator } of nestClassesIn(program, view.file)) {
      for (const method of methodsIn(type.node)) {
        const wanted = method.static ? undefined : LIFECYCLE_HOOKS.get(method.key);
        if (!wanted) continue;
        const hook = memberName(method);
        const { classes } = lineageOf(evaluator, type);
        if (classes[1] && declaresMember(evaluator, classes[1], hook)) continue;
        if (classes.some(({ file, node }) => promises(program, file, node.implements, hook, new Set()))) continue;
        yield {
          at: view.site(method),
          subject: [named(type), hook],
          message: `${type.name} has ${hook} but does not implement ${wanted}, so the compiler would not notice if the hook were misspelt.`,
          help: `Add ${wanted} to what the class implements.`,
          repairs: lazily(({ addInterface }, { program: edited }) => addInterface(edited, type, wanted)),
        };
      }
    }
  },
};

/** Whether one of some interfaces, or what it extends, has a hook. */
function promises(
  program: Program,
  file: SourceFile,
  types: readonly TypeNode[] | undefined,
  hook: string,
  seen: Set<unknown>,
): boolean {
  return (types ?? []).some((type) => {
    const target = targetOfType(program, file, type);
    if (target?.kind === 'external') return target.path.at(-1) === LIFECYCLE_HOOKS.get(hook);
    if (target?.kind !== 'declared' || seen.has(type)) return false;
    seen.add(type);
    return target.declarations.some(
      (one) =>
        one.kind === 'interface' &&
        (one.methods?.some(({ name }) => name === hook) || promises(program, target.file, one.extends, hook, seen)),
    );
  });
}
