import { folderOf, join, upwards } from '../../source/paths.js';
import type { Snapshot } from '../../source/snapshot.js';
import type { Layout } from '../layout.js';
import { memoise } from './lazy.js';
import { Packages } from './packages.js';
import { Projects } from './projects.js';
import { resolveSpecifier } from './resolve-specifier.js';
import { settingsOf } from './settings.js';
import { Tree } from './tree.js';

export { isLayoutFile } from './is-layout-file.js';

/** Reads nothing until it is asked something. */
export function createLayout(snapshot: Snapshot): Layout {
  return layoutOf(new Tree(snapshot));
}

export function layoutOf(tree: Tree): Layout {
  const packages = new Packages(tree);
  const repository = { tree, packages, projects: new Projects(tree, packages), sources: new Map() };
  const resolverOf = memoise((fromPath: string) =>
    memoise((specifier: string) => resolveSpecifier(repository, specifier, fromPath)),
  );
  const packageRootIn = memoise((folder: string) =>
    upwards(folder).find((above) => tree.has(join(above, 'package.json')) || tree.has(join(above, 'project.json'))),
  );
  return {
    resolve: (specifier: string, fromPath: string) => resolverOf(fromPath)(specifier),
    settingsOf: memoise((path: string) => settingsOf(repository, path)),
    lowestVersionOf: (dependency: string, fromPath: string) => packages.lowestVersionOf(dependency, folderOf(fromPath)),
    majorVersionOf: (dependency: string, fromPath: string) => packages.majorVersionOf(dependency, folderOf(fromPath)),
    packageRootOf: (path: string) => packageRootIn(folderOf(path)) ?? '',
    problems: () => tree.problems(),
  };
}
