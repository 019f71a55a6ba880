import { isBuiltin } from 'node:module';
import { below, folderOf, join } from '../../source/paths.js';
import type { Resolution } from '../layout.js';
import { findFile, findInFolder, isTypeScriptSource } from './find-file.js';
import { textsAt } from './json.js';
import { firstOf, memoise } from './lazy.js';
import { importTargets } from './package-maps.js';
import { packageSource, sourceOfTargets } from './package-source.js';
import type { Repository } from './settings.js';
import { isRelative, splitSpecifier } from './specifiers.js';
import type { Tree } from './tree.js';
import type { Tsconfig } from './tsconfig.js';

const ABSENT: Resolution = { kind: 'absent' };
const PACKAGE_NAME = /^(@[\w-][\w.-]*\/)?[a-z\d][\w.-]*$/i;

/** A `Tsconfig` belongs to one tree, so what it finds there never changes. */
const finders = new WeakMap<Tsconfig, (specifier: string) => string | undefined>();

export function resolveSpecifier(repository: Repository, written: string, fromPath: string): Resolution {
  // Bundlers allow a query, as in `./logo.svg?url`.
  const specifier = written.replace(/\?.*$/s, '');
  if (isRelative(specifier)) return fileOrAbsent(resolveRelative(repository, specifier, fromPath));
  if (specifier.startsWith('node:') || isBuiltin(specifier)) {
    return { kind: 'package', ...splitSpecifier(specifier.replace(/^node:/, '')) };
  }
  return resolveBare(repository, specifier, fromPath);
}

function fileOrAbsent(path: string | undefined): Resolution {
  return path === undefined ? ABSENT : { kind: 'file', path };
}

function resolveRelative({ tree, projects }: Repository, specifier: string, fromPath: string): string | undefined {
  const find = /(^|\/)\.{0,2}$/.test(specifier) ? findInFolder : findFile;
  const path = join(folderOf(fromPath), specifier);
  const found = find(tree, path);
  if (found !== undefined) return found;
  const roots = projects.ownerOf(fromPath)?.rootDirs ?? [];
  const rests = roots.flatMap((root) => below(root, path) ?? []);
  return firstOf(rests, (rest) => firstOf(roots, (root) => find(tree, join(root, rest))));
}

function resolveBare(repository: Repository, specifier: string, fromPath: string): Resolution {
  const { tree, packages, projects } = repository;
  const folder = folderOf(fromPath);
  const owner = projects.ownerOf(fromPath);
  const { name, subpath } = splitSpecifier(specifier);
  const home = packages.homeOf(name, folder);

  const local = owner && throughTsconfig(tree, owner, specifier);
  // The compiler looks for a package's types before it settles for a script or a JSON file of the same name.
  if (local && local !== fromPath && (!home || isTypeScriptSource(local))) return fileOrAbsent(local);
  const conditions = textsAt(owner?.options, 'customConditions');
  if (specifier.startsWith('#')) return resolveSubpathImport(repository, specifier, folder, conditions);
  if (home === 'absent') return ABSENT;
  if (home && 'registry' in home) return { kind: 'package', name: home.registry, subpath };
  if (home) return fileOrAbsent(packageSource(repository, home.folder, subpath, conditions) ?? local);

  const hosts = projects.hostsOf(fromPath);
  const hosted = firstOf(hosts, (host) => throughTsconfig(tree, host, specifier));
  if (hosted) return fileOrAbsent(hosted);
  if ([...(owner ? [owner] : []), ...hosts].some((config) => pointsIntoRepository(tree, config, specifier))) {
    // An alias may lead to the build output of a package, as in Angular workspaces.
    const built = packages.onlyNamed(name);
    return fileOrAbsent(built === undefined ? undefined : packageSource(repository, built, subpath, conditions));
  }
  const scope = packages.scopeOf(folder);
  const mayBeLostAlias = owner?.broken && scope !== undefined;
  const namesOwnFolder = subpath !== '' && tree.hasFolder(join(scope ?? '', name));
  return mayBeLostAlias || namesOwnFolder || !PACKAGE_NAME.test(name) ? ABSENT : { kind: 'package', name, subpath };
}

function resolveSubpathImport(
  repository: Repository,
  specifier: string,
  folder: string,
  conditions: string[],
): Resolution {
  const { packages } = repository;
  const scope = packages.scopeOf(folder) ?? '';
  const targets = importTargets(packages.manifestIn(scope), specifier, conditions);
  const file = sourceOfTargets(repository, scope, targets.filter(isRelative));
  const external = targets.find((target) => !isRelative(target) && !target.startsWith('#'));
  if (file !== undefined || external === undefined) return fileOrAbsent(file);
  return resolveSpecifier(repository, external, join(scope, 'package.json'));
}

function throughTsconfig(tree: Tree, config: Tsconfig, specifier: string): string | undefined {
  let find = finders.get(config);
  if (!find) {
    find = memoise((wanted: string) => findThroughTsconfig(tree, config, wanted));
    finders.set(config, find);
  }
  return find(specifier);
}

function findThroughTsconfig(tree: Tree, config: Tsconfig, specifier: string): string | undefined {
  const aliased = matchAlias(config, specifier)?.paths ?? [];
  const based = config.baseUrl === undefined ? [] : [join(config.baseUrl, specifier)];
  return firstOf([...aliased, ...based], (path) => (isInstalled(path) ? undefined : findFile(tree, path)));
}

/** Whether a specifier that found no file was nonetheless meant for one. */
function pointsIntoRepository(tree: Tree, config: Tsconfig, specifier: string): boolean {
  const startsInFolder = (path: string, rest: string): boolean =>
    tree.hasFolder(join(path.slice(0, Math.max(path.length - rest.length, 0)), rest.split('/')[0] ?? ''));
  const alias = matchAlias(config, specifier);
  if (alias) {
    // `*` and `@*` also match every package, so they count only when they lead into a folder.
    const isCatchAll = alias.prefix.length <= 1;
    return alias.paths.some((path) => !isInstalled(path) && (!isCatchAll || startsInFolder(path, alias.rest)));
  }
  const { name, subpath } = splitSpecifier(specifier);
  if (config.baseUrl === undefined) return false;
  const start = join(config.baseUrl, name);
  return subpath ? tree.hasFolder(start) : tree.snapshot.opaque.has(start);
}

/** An exact pattern wins, then the longest prefix. */
function matchAlias(
  { aliases }: Tsconfig,
  specifier: string,
): { prefix: string; rest: string; paths: string[] } | undefined {
  let best: { prefix: string; rest: string; targets: string[] } | undefined;
  for (const { pattern, targets } of aliases) {
    if (pattern === specifier) return { prefix: pattern, rest: '', paths: targets };
    const star = pattern.indexOf('*');
    if (star < 0 || specifier.length < pattern.length - 1 || (best && best.prefix.length >= star)) continue;
    const [prefix, suffix] = [pattern.slice(0, star), pattern.slice(star + 1)];
    if (specifier.startsWith(prefix) && specifier.endsWith(suffix)) {
      best = { prefix, rest: specifier.slice(star, specifier.length - suffix.length), targets };
    }
  }
  if (!best) return undefined;
  const { prefix, rest, targets } = best;
  return { prefix, rest, paths: targets.map((target) => join('', target.split('*').join(rest))) };
}

function isInstalled(path: string): boolean {
  return /(^|\/)node_modules(\/|$)/.test(path);
}
