import type { Evaluator } from '../../evaluate/evaluator.js';
import { type FunctionValue, textOf } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { Call, Expression, JsxElement, ObjectLiteral } from '../../facts/syntax.js';
import { evaluateWithin, localsIn } from './local-scope.js';
import { namePathOf, routerExportAt } from './names.js';

/** Stands in a target for text that is only known at run time. */
export const UNKNOWN_TEXT = '\0';

/** A `<Form>`, `<fetcher.Form>` or `submit()` that needs an action. */
export interface Submission {
  /** Up to its last option, without a form's fields. */
  site: Site;
  /** The `action` as written. Undefined when it goes to the route that it is rendered in. */
  target: string | undefined;
}

export type Owner = Pick<FunctionValue, 'node' | 'scope'>;

/** Undefined unless it certainly submits to the router, by a method other than GET. */
export function submissionOf(evaluator: Evaluator, owner: Owner, node: JsxElement | Call): Submission | undefined {
  const { file } = owner.scope;
  const options = node.kind === 'jsx' ? node.attributes : optionsOf(node);
  if (!options || !submits(evaluator, owner, node)) return undefined;
  const given = new Map<unknown, Expression>();
  for (const option of options) {
    if (option.kind === 'spread') return undefined;
    given.set(option.key, option.value);
  }
  const text = (expression: Expression): string | undefined => {
    if (expression.kind !== 'template') return textOf(evaluateWithin(evaluator, expression, owner.node, owner.scope));
    const parts = expression.expressions.map((part) => text(part) ?? UNKNOWN_TEXT);
    return expression.texts.map((literal, index) => literal + (parts[index] ?? '')).join('');
  };
  const [method, action, onSubmit] = ['method', 'action', 'onSubmit'].map((key) => given.get(key));
  const mayCancel = onSubmit && (onSubmit.kind !== 'function' || onSubmit.parameters.length > 0);
  if (mayCancel || given.has('reloadDocument') || given.has('relative')) return undefined;
  if (!method || !/^(post|put|patch|delete)$/i.test(text(method) ?? '')) return undefined;
  const target = action && text(action);
  if (action && target === undefined) return undefined;
  return { site: { file, span: { pos: node.pos, end: options.at(-1)?.end ?? node.end } }, target: target || undefined };
}

function optionsOf({ args: [, options] }: Call): ObjectLiteral['properties'] | undefined {
  return options?.kind === 'object' ? options.properties : undefined;
}

function submits({ program }: Evaluator, { node: root, scope: { file } }: Owner, node: JsxElement | Call): boolean {
  const path = namePathOf(node.kind === 'jsx' ? node.tag : node.callee);
  if (!path) return false;
  const [declaration, ...others] = localsIn(file, root).declared.get(path[0]) ?? [];
  if (!declaration) return node.kind === 'jsx' && routerExportAt(program, file, path) === 'Form';
  if (others.length > 0 || declaration.kind !== 'variable' || declaration.initializer?.kind !== 'call') return false;
  const hook = routerExportAt(program, file, namePathOf(declaration.initializer.callee) ?? []);
  const member = node.kind === 'jsx' ? 'Form' : 'submit';
  if (hook === 'useFetcher') return path.at(-1) === member;
  // `submit(form)` takes its target from the form.
  const data = node.kind === 'call' ? node.args[0] : undefined;
  return hook === 'useSubmit' && data !== undefined && data.kind !== 'member';
}
