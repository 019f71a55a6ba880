import { implies } from '../../../evaluate/condition.js';
import { isNullish, type Value } from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import { entriesOf } from '../../entries.js';
import { tokenOf } from '../../tokens.js';
import type { NestApp, NestModule } from '../model.js';
import { joinPaths, textsOf, unreadSegment } from './paths.js';

export interface ModulePath {
  path: string;
  sites: readonly Site[];
}

const MAX_ROUTE_DEPTH = 20;

/** The path that `RouterModule` gives to each module of an app. */
export function modulePathsOf({ evaluator, modules }: NestApp): (module: NestModule) => ModulePath {
  const paths = new Map<string, ModulePath & { isCertain(module: NestModule): boolean }>();
  let isComplete = true;

  const read = (router: NestModule, routes: Value, parent: string, depth: number): void => {
    for (const { value, when, sites } of entriesOf(evaluator, routes, [], router.when)) {
      const mount = (module: Value, path: string): void => {
        if (module.kind !== 'class' && module.kind !== 'external') isComplete &&= isNullish(module);
        else paths.set(tokenOf(module).key, { path, sites, isCertain: (loaded) => implies(loaded.when, when) });
      };
      if (value.kind !== 'object' || depth > MAX_ROUTE_DEPTH) {
        mount(value, parent);
        continue;
      }
      const [own = ''] = textsOf(evaluator, evaluator.member(value, 'path'), `route:${paths.size}:${depth}`);
      const path = joinPaths(parent, own);
      mount(evaluator.member(value, 'module'), path);
      read(router, evaluator.member(value, 'children'), path, depth + 1);
    }
  };

  for (const module of modules) {
    const { value } = module.type;
    if (value.kind !== 'external' || value.name !== 'RouterModule') continue;
    const routes = module.dynamic?.slots.get('routes')?.value;
    if (routes) read(module, routes, '', 0);
    else isComplete = false;
  }

  return (module) => {
    const known = paths.get(module.type.key);
    if (known ? known.isCertain(module) : isComplete) return known ?? { path: '', sites: [] };
    return { path: unreadSegment(module.type.key), sites: known?.sites ?? [] };
  };
}
