import { type Draft, drafted, needed, nodeOf } from '../../../edits/draft.js';
import { entriesIn } from '../../../edits/lists.js';
import { indentAt, startsLine } from '../../../edits/style.js';
import { ts } from '../../../facts/extract/compiler.js';
import { elementOf } from '../../../frameworks/react-router/library.js';
import { type Handler, type Route, runsData, viewOf } from '../../../frameworks/react-router/model.js';
import type { Program } from '../../../resolve/program.js';
import type { Repair, RepairContext } from '../../rule.js';
import type { Defined } from '../shared/defined.js';
import { counterpartsOf } from '../shared/reports.js';

/** Adds a property to a route object, or an attribute to a `<Route>`, after the one that gives its page. */
function addProperty(draft: Draft, route: Route, key: string, code: string): void {
  const site = needed(viewOf(route)?.site);
  needed(site.file === route.site.file && !route.lazy);
  const view = draft.node(site);
  const property = ts.isIdentifier(view) ? view.parent : view;
  const editor = draft.editor(site.file);
  const list = property.parent;
  if (ts.isObjectLiteralExpression(list)) {
    needed(!list.properties.some(({ name }) => name?.getText() === key));
    const index = entriesIn(list).indexOf(property);
    editor.add(list, code === key ? key : `${key}: ${code}`, index + 1);
    return;
  }
  needed(ts.isJsxAttributes(list) && !list.properties.some(({ name }) => name?.getText() === key));
  const { text } = editor.source;
  const gap = startsLine(text, site.span.pos) ? `\n${indentAt(text, site.span.pos)}` : ' ';
  editor.insert(property.end, `${gap}${key}={${code}}`);
}

/** Gives a route the loader or action that it had on the base. */
export function restoreHandler({ program, change }: RepairContext, route: Route, handler: Handler): Repair[] {
  if (!change) return [];
  const site = counterpartsOf(change.base, route).flatMap(({ properties }) => properties.get(handler)?.site ?? [])[0];
  if (!site) return [];
  return drafted(program, (draft) => {
    const written = nodeOf(change.base, site);
    const initializer = ts.isPropertyAssignment(written) || ts.isJsxAttribute(written) ? written.initializer : written;
    const value = needed(initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer);
    needed(ts.isExpression(value));
    const origin = { program: change.base, file: site.file, pathOf: change.headPathOf };
    addProperty(draft, route, handler, draft.copy(origin, value, route.site.file));
    return `Give the route its ${handler} back`;
  });
}

export function attachHandler(
  program: Program,
  route: Route,
  handler: Handler,
  { site, fn, exported }: Defined,
): Repair[] {
  return drafted(program, (draft) => {
    // A function that takes a dependency and returns the handler cannot be passed as it is.
    const parameter = fn.node.parameters[0]?.target;
    needed(runsData(route.tree) && (parameter?.kind !== 'identifier' || /^_|args/i.test(parameter.name)));
    const { file } = route.site;
    if (exported) {
      const name = needed(site.file.facts.exports.find((entry) => entry.exported === exported)).local;
      addProperty(draft, route, handler, draft.nameOf(file, { file: site.file, name }));
    } else {
      const view = needed(viewOf(route));
      const written = draft.node(needed(elementOf(view.value)?.site ?? view.site)).getText();
      const component = needed(/^(?:<|Component\W+)([A-Z][\w.]*)(?:[^<]*\/>|\}?)$/.exec(written)?.[1]);
      addProperty(draft, route, handler, `${component}.${handler}`);
    }
    return `Attach the ${handler} to the route`;
  });
}
