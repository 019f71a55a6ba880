import type { Call, Expression, Spread } from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';
import type { FileRule, Report } from '../rule.js';
import { isConstant, literalOf, originOf, throughConstants } from '../shared/bindings.js';
import { isTooling, lastName, nameGivenBy } from '../shared/surroundings.js';

/** The usual ways to keep a compiler or a bundler from rewriting an import, and to reach the global object. */
const IDIOM = /^\s*(return\s+)?(import\s*\(|require\b|import\.meta\b|this\s*;?\s*$)/;
const IMPORT_OF_NAME = /^(return\s+)?(import|require)\([^()]*\);?$/;

/** wasm-bindgen writes these bindings, so a finding there could not be repaired. */
const WASM_BINDING = /^(exports\.)?__wbg_/;
const NOT_WRITTEN_HERE =
  /(^|\/)(vendors?|third[_-]party|generated|__generated__)\/|(^|\/)(static|public|assets)\/.*\.js$/;

export const noEval: FileRule = {
  id: 'security/no-eval',
  severity: 'error',
  description: 'eval or the Function constructor runs a string as code.',
  scope: 'file',
  check(view) {
    const isEvaluator = (name: string): boolean => name === 'eval' || name === 'Function';
    const calls = [...view.nodes('call'), ...view.nodes('new')];
    const hasAlias = view
      .nodes('variable')
      .some(({ initializer }) => initializer && isEvaluator(lastName(initializer)));
    const reports = calls
      .filter(({ callee }) => hasAlias || isEvaluator(lastName(callee.kind === 'binary' ? callee.right : callee)))
      .flatMap((call) => check(view, call));
    return reports.length > 0 && isBundle(view) ? [] : reports;
  },
};

/** A bundler wraps a library in a test for each module system, and only that wrapper asks for AMD's. */
function isBundle(view: FileView): boolean {
  return (
    view.file.path.endsWith('.js') &&
    view.nodes('member').some(({ object, key }) => key === 'amd' && lastName(object) === 'define')
  );
}

function check(view: FileView, call: Call): Report[] {
  const [, name] = /^global:(eval|Function)$/.exec(originOf(view, call.callee)) ?? [];
  if (!name || call.args.length === 0) return [];
  if ([...view.ancestorsOf(call)].some((node) => WASM_BINDING.test(nameGivenBy(node)))) return [];
  // A function that is made and dropped only has its syntax checked.
  if (name === 'Function' && view.parentOf(call)?.kind === 'expression') return [];
  const at = view.site(call);
  if (call.args.every((arg) => isConstant(view, arg))) {
    if (IDIOM.test(String(literalOf(view, call.args.at(-1))))) return [];
    return [{ at, message: `${name} runs a fixed string, which could be ordinary code.`, severity: 'info' }];
  }
  if (call.args.length === 1 && isImportOfName(view, call.args[0])) {
    const message = `${name} imports a module whose name is pasted into code. A name from outside could run any code here.`;
    return [{ at, message, help: "Pass the name: new Function('name', 'return import(name)').", severity: 'warning' }];
  }
  return [
    {
      at,
      message: `${name} runs a string that is computed at run time. Whoever can influence that string can run any code here.`,
      help: 'Parse data with JSON.parse, or look the operation up in a table of functions.',
      severity: isTooling(view.file.path) || NOT_WRITTEN_HERE.test(view.file.path) ? 'warning' : undefined,
    },
  ];
}

/** The import idiom with the module's name written into it, which its callers nearly always give as a literal. */
function isImportOfName(view: FileView, code: Expression | Spread | undefined): boolean {
  const textOf = (node: Expression | Spread): string => {
    if (node.kind === 'template') return node.texts.join('');
    if (node.kind === 'binary' && node.operator === '+') return textOf(node.left) + textOf(node.right);
    return node.kind === 'literal' ? String(node.value) : '';
  };
  return code !== undefined && IMPORT_OF_NAME.test(textOf(throughConstants(view, code)).trim());
}
