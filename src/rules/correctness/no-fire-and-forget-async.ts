import { affectedOf } from '../../calls/affected.js';
import { callGraphOf } from '../../calls/call-graph.js';
import type { Callable } from '../../calls/callables.js';
import type { FileEdit } from '../../calls/edits.js';
import { mayReject, promiseFrom } from '../../calls/promises.js';
import { summaryOf } from '../../calls/summary.js';
import type { SourceFile } from '../../facts/source-file.js';
import { importsPackage, isInTestFolder, type Program } from '../../resolve/program.js';
import type { Change, ProjectRule, Report } from '../rule.js';

export const noFireAndForgetAsync: ProjectRule = {
  id: 'correctness/no-fire-and-forget-async',
  severity: 'warning',
  description: 'A method drops a promise that can reject, so nothing waits for the work or sees it fail.',
  scope: 'project',
  narrow,
  check: (program, _, only) =>
    [...program.files.values()]
      .filter((file) => (only?.has(file.path) ?? true) && isServerCode(file))
      .flatMap((file) => callGraphOf(program).callablesIn(file))
      .flatMap((caller) => (caller.owner ? droppedIn(program, caller) : [])),
};

function isServerCode(file: SourceFile): boolean {
  return importsPackage(file, '@nestjs') && !isInTestFolder(file.path);
}

function narrow(change: Change): ReadonlySet<string> {
  const affected = affectedOf(change);
  const rejectsDifferently = ({ callable, other }: FileEdit['edited'][number]): boolean =>
    !other || mayReject(change.base, callable) !== mayReject(change.head, other);
  const pathsOf = (edits: readonly FileEdit[]): string[] => edits.map(({ file }) => file.path);
  const repromised = affected.onBase.filter(({ edited }) => edited.some(rejectsDifferently));
  return new Set([...pathsOf(affected.onBase), ...affected.paths(pathsOf(repromised))]);
}

function droppedIn(program: Program, caller: Callable): Report[] {
  const { file, node, owner, label, name } = caller;
  return summaryOf(file, node).calls.flatMap(({ use, callee, span }): Report[] => {
    const promised = use === 'dropped' ? promiseFrom(program, { callable: caller, self: owner }, callee) : undefined;
    if (!promised || !owner) return [];
    const { callable } = promised;
    // The first line of the callee is where `async` is added.
    const signature = callable && {
      file: callable.file,
      span: { pos: callable.node.pos, end: callable.node.parameters[0]?.pos ?? callable.node.pos + 1 },
    };
    return [
      {
        at: { file, span },
        subject: [{ name: owner.name, file }, name, callee.path.at(-1) ?? promised.label],
        message: `${label} drops the promise from ${promised.label}. Nothing waits for it, and a rejection is unhandled, which by default ends the process.`,
        help: 'Await it or return it. To let it run in the background, add a .catch().',
        blame: () => ({
          suspects: [
            { file, span },
            ...(signature && callable ? [signature, { file: callable.file, span: callable.span }] : []),
          ],
        }),
      },
    ];
  });
}
