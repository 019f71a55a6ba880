import { bodyOf, type SourceFile } from '../../facts/source-file.js';
import type { Expression, FunctionNode } from '../../facts/syntax.js';
import { walk } from '../../facts/walk.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { memberName, methodsIn, named, nestClassesIn } from '../shared/nest-classes.js';
import { packageIdOf, targetOfType } from '../shared/written-names.js';

const NEVER_A_PROMISE = new Set(['literal', 'template', 'object', 'array', 'unary', 'function']);

export const noAsyncWithoutAwait: LinkedRule = {
  id: 'correctness/no-async-without-await',
  severity: 'info',
  description: 'An async function neither awaits nor returns anything that could be a promise.',
  scope: 'linked',
  *check(view: FileView, program: Program): Iterable<Report> {
    const { file } = view;
    const describe = (name: string): Pick<Report, 'message' | 'help'> => ({
      message: `${name} is async but never awaits.`,
      help: 'Add the await that is missing, or drop async.',
    });
    for (const { type } of nestClassesIn(program, file)) {
      // A parent or an interface may demand a promise. Nest's own take either.
      const hasContract = type.node.implements?.some(
        (one) => !packageIdOf(targetOfType(program, file, one))?.startsWith('@nestjs/common:'),
      );
      for (const method of hasContract || type.node.extends || type.node.abstract ? [] : methodsIn(type.node)) {
        // So may a decorator, and handlers are async by convention.
        if (method.decorators || !isNeedlesslyAsync(file, method.value)) continue;
        const name = memberName(method);
        yield { at: view.site(method), subject: [named(type), name], ...describe(`${type.name}.${name}`) };
      }
    }
    for (const statement of importsPackage(file, '@nestjs') ? file.facts.statements : []) {
      if (statement.kind !== 'declaration' || statement.value.kind !== 'function') continue;
      const { name, value } = statement;
      if (isNeedlesslyAsync(file, value))
        yield { at: view.site(statement), subject: [{ name, file }], ...describe(name) };
    }
  },
};

/** With `throw`, async turns the error into a rejection, which callers may rely on. */
function isNeedlesslyAsync(file: SourceFile, fn: FunctionNode): boolean {
  const body = fn.async && !fn.generator ? bodyOf(file, fn) : [];
  let isNeeded = !body.length;
  walk(file, body, (node) => {
    isNeeded ||=
      node.kind === 'await' ||
      node.kind === 'throw' ||
      (node.kind === 'for-of' && node.await === true) ||
      (node.kind === 'return' && mayBePromise(node.value));
    return !isNeeded && node.kind !== 'function';
  });
  return !isNeeded;
}

function mayBePromise(value: Expression | undefined): boolean {
  if (value?.kind === 'conditional') return mayBePromise(value.consequent) || mayBePromise(value.alternate);
  if (value?.kind === 'binary') {
    return ['&&', '||', '??', ','].includes(value.operator) && (mayBePromise(value.left) || mayBePromise(value.right));
  }
  return value !== undefined && !NEVER_A_PROMISE.has(value.kind);
}
