import type { Call, Expression, Spread } from '../../facts/syntax.js';
import type { FileView } from '../file-view.js';
import type { FileRule, Report } from '../rule.js';
import { isConstant, loads, originOf, throughConstants } from '../shared/bindings.js';
import { isTooling, lastName } from '../shared/surroundings.js';

export const noDynamicRequire: FileRule = {
  id: 'performance/no-dynamic-require',
  severity: 'info',
  description: 'require loads a path that is computed at run time, which no bundler or analyser can follow.',
  scope: 'file',
  check(view) {
    if (isTooling(view.file.path)) return [];
    const mayRename = loads(view, /^module$/);
    return view
      .nodes('call')
      .filter((call) => (mayRename || lastName(call.callee) === 'require') && isRequire(view, call))
      .filter(({ args: [path] }) => path && !isConstant(view, path, (piece) => isFixedPath(view, piece)))
      .map(
        (call): Report => ({
          at: view.site(call),
          message:
            'require loads a path that is computed at run time. It blocks while it reads, and a bundler cannot follow it.',
          help: 'Import the candidates and choose among them, or use import().',
        }),
      );
  },
};

function isRequire(view: FileView, { callee }: Call): boolean {
  const made = throughConstants(view, callee);
  if (made.kind === 'call') return originOf(view, made.callee) === 'module:createRequire';
  return originOf(view, callee) === 'global:require';
}

function isFixedPath(view: FileView, node: Expression | Spread): boolean {
  if (node.kind !== 'call') return originOf(view, node) === 'global:__dirname';
  const joins = /^(path:(join|resolve)|global:require\.resolve)$/.test(originOf(view, node.callee));
  return (
    joins && node.args.every((arg) => isConstant(view, arg, (piece) => originOf(view, piece) === 'global:__dirname'))
  );
}
