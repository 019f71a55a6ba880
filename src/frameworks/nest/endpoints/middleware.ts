import type { Evaluator } from '../../../evaluate/evaluator.js';
import { array, item } from '../../../evaluate/value.js';
import { type Entry, entriesOf } from '../../entries.js';
import { middlewareCalls } from '../enhancers.js';
import type { NestApp } from '../model.js';
import type { Endpoint, Route } from './model.js';
import { covers, isReadable, joinPaths } from './paths.js';
import { routePatternsOf } from './settings.js';

/** One chain of `apply`, `exclude` and `forRoutes`. */
type Chain = Record<'apply' | 'exclude' | 'forRoutes', Entry[]>;

/** The middleware that may run before an endpoint, each with the entry of `forRoutes` that selects it first in its sites. */
export function middlewareOn({ server: { app }, type, routes }: Endpoint): Entry[] {
  if (!app || routes.length === 0) return [];
  const { evaluator } = app;
  const patternsOf = ({ value }: Entry): Pattern[] => routePatternsOf(evaluator, array([item(value)]));
  return evaluator.memo(chainsOf, app).flatMap(({ apply, exclude, forRoutes }) => {
    const included = routes.filter((route) => !exclude.flatMap(patternsOf).some((pattern) => matches(pattern, route)));
    const selects = (pattern: Pattern): boolean =>
      !isReadable(pattern.path) ||
      included.some(
        (route) => matches(pattern, route) || matches({ ...pattern, path: joinPaths(pattern.path, '*') }, route),
      );
    const selector = forRoutes.find((entry) =>
      entry.value.kind === 'class' ? entry.value.key === type.key : patternsOf(entry).some(selects),
    );
    if (!selector || included.length === 0) return [];
    return apply.map((entry) => ({ ...entry, sites: [...selector.sites, ...entry.sites] }));
  });
}

type Pattern = Pick<Route, 'verb' | 'path'>;

function matches({ verb, path }: Pattern, route: Route): boolean {
  if (verb !== 'ALL' && verb !== route.verb) return false;
  const unversioned = route.localPath.replace(/^\/v\d[^/]*/, '') || '/';
  // A wildcard that stands alone takes the root too.
  const candidates = [route.path, route.localPath, unversioned].map((full) =>
    full === '/' && path !== '/' ? '/index' : full,
  );
  return candidates.some((candidate) => covers(path.replace(/\{\/(\*\w+)\}$/, '/$1'), candidate));
}

function chainsOf(evaluator: Evaluator, { modules }: NestApp): Chain[] {
  const chains: Chain[] = [];
  for (const { type } of modules) {
    if (type.value.kind !== 'class') continue;
    for (const { method, items, when } of evaluator.memo(middlewareCalls, type.value)) {
      if (method === 'apply') chains.push({ apply: [], exclude: [], forRoutes: [] });
      if (method !== 'apply' && method !== 'exclude' && method !== 'forRoutes') continue;
      const entries = entriesOf(evaluator, array(items), [], when);
      chains
        .at(-1)
        ?.[method].push(
          ...entries.flatMap((entry) => (entry.value.kind === 'array' ? entriesOf(evaluator, entry.value) : [entry])),
        );
    }
  }
  return chains;
}
