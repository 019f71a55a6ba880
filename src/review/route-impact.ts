import type { Site, SourceFile } from '../facts/source-file.js';
import type { Impact } from '../findings/results.js';
import { chainOf, type Route } from '../frameworks/react-router/model.js';
import { labelOf } from '../frameworks/react-router/paths.js';
import { Reach } from '../frameworks/react-router/reach.js';
import { routerModelOf } from '../frameworks/react-router/router-model.js';
import type { Program } from '../resolve/program.js';
import type { Change } from '../rules/rule.js';
import { type FileChange, textOf } from './changes.js';
import { digest } from './identity.js';
import type { TableStore } from './reuse/table-store.js';

/** The front-end routes that a change adds and removes, and those whose own code or parents' code it alters. */
export function routeImpact(
  { base, head }: Change,
  changes: readonly FileChange[],
  tables: TableStore,
): Impact['routes'] {
  const onBase = changes.flatMap(({ basePath }) => base.files.get(basePath ?? '') ?? []);
  const question = JSON.stringify(['routes', onBase.map(({ path }) => path)]);
  const before = new Map(tables.remember(base, question, () => [...signaturesOf(base, onBase)]));
  const after = signaturesOf(
    head,
    changes.flatMap(({ headPath }) => head.files.get(headPath ?? '') ?? []),
  );
  return {
    added: [...after.keys()].filter((path) => !before.has(path)).sort(),
    removed: [...before.keys()].filter((path) => !after.has(path)).sort(),
    affected: [...after.keys()].filter((path) => before.has(path) && before.get(path) !== after.get(path)).sort(),
  };
}

/** For each path, the code in the changed files that its routes are written with or can reach. */
function signaturesOf(program: Program, changed: readonly SourceFile[]): Map<string, string> {
  const { trees, routes } = routerModelOf(program);
  if (trees.length === 0) return new Map();
  const texts = new Map(changed.map((file) => [file, textOf(program.snapshot, file.path)]));
  const importers = program.withImporters(changed);
  const codeAt = ({ file, span }: Site): string => texts.get(file)?.slice(span.pos, span.end).replace(/\s/g, '') ?? '';
  const own = new Map<Route, string[]>();
  for (const route of routes) {
    const slots = [...route.properties].filter(([key]) => key !== 'children').map(([, slot]) => slot);
    const isTouched = importers.has(route.module ?? route.tree.site.file);
    const reach = new Reach(program, isTouched ? slots.map(({ value }) => value) : []);
    const sites = [...slots.flatMap(({ site }) => site ?? []), ...changed.flatMap((file) => reach.codeIn(file))];
    own.set(route, sites.map(codeAt).filter(Boolean));
  }
  const code = new Map<string, Set<string>>();
  for (const route of routes) {
    if (route.path === undefined || (route.path === '' && !route.index)) continue;
    const path = labelOf(route);
    code.set(path, new Set([...(code.get(path) ?? []), ...chainOf(route).flatMap((each) => own.get(each) ?? [])]));
  }
  return new Map([...code].map(([path, parts]) => [path, digest([...parts].sort())]));
}
