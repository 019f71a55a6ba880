import { drafted, needed } from '../../../edits/draft.js';
import { ts } from '../../../facts/extract/compiler.js';
import type { Site } from '../../../facts/source-file.js';
import type { Route } from '../../../frameworks/react-router/model.js';
import { combinedPathOf } from '../../../frameworks/react-router/paths.js';
import { routerModelOf } from '../../../frameworks/react-router/router-model.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair, RepairContext } from '../../rule.js';

/** Where a parent was renamed, the child's own part is what follows the parent's old path. */
export function makeRelative({ program, change }: RepairContext, route: Route, path: string): Repair[] {
  const former = change && routerModelOf(change.base).routes.find((other) => other.path === path)?.parent;
  const old = (former && combinedPathOf(former)) ?? '';
  const own = (path.startsWith(old) ? path.slice(old.length) : path).replace(/^\/+/, '');
  return own ? changePath(program, route, own) : [];
}

/** Rewrites a route's path, where it is a plain string. */
function changePath(program: Program, route: Route, path: string): Repair[] {
  return drafted(program, (draft) => {
    const value = needed(route.properties.get('path')?.value);
    const site = needed(value.kind === 'primitive' && value.site);
    const literal = draft.node(site);
    needed(ts.isStringLiteralLike(literal) && literal.text === route.path && /^[\w\-/:*?.]*$/.test(path));
    // A constant may be used for links as well.
    needed(
      site.file === route.site.file && route.site.span.pos <= site.span.pos && site.span.end <= route.site.span.end,
    );
    draft.editor(site.file).replace({ pos: site.span.pos + 1, end: site.span.end - 1 }, path);
    return `Change the path to ${path}`;
  });
}

export function adaptLazy(program: Program, site: Site): Repair[] {
  return drafted(program, (draft) => {
    const node = draft.node(site);
    const given = ts.isPropertyAssignment(node) || ts.isJsxAttribute(node) ? node.initializer : undefined;
    const lazy = needed(given && ts.isJsxExpression(given) ? given.expression : given);
    const call = needed(ts.isArrowFunction(lazy) && ts.isCallExpression(lazy.body) && lazy.body);
    needed(call.expression.kind === ts.SyntaxKind.ImportKeyword);
    draft.editor(site.file).insert(call.end, '.then(({ default: Component, ...rest }) => ({ ...rest, Component }))');
    return 'Pass the default export as Component';
  });
}
