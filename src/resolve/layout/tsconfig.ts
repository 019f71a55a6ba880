import { below, folderOf, join } from '../../source/paths.js';
import { globMatcher } from './glob-matcher.js';
import { at, entriesAt, type JsonObject, textAt, textsAt } from './json.js';
import { once } from './lazy.js';
import { exportTargets } from './package-maps.js';
import type { Packages } from './packages.js';
import { isRelative, splitSpecifier } from './specifiers.js';
import type { Tree } from './tree.js';

/** A tsconfig merged with what it extends. Paths are relative to the snapshot's root. */
export interface Tsconfig {
  path: string;
  options: JsonObject;
  /** A base comes from the registry or could not be read, so an unset option may yet be set. */
  partial: boolean;
  /** A file of the repository could not be read, so aliases may be lost. */
  broken: boolean;
  baseUrl: string | undefined;
  aliases: { pattern: string; targets: string[] }[];
  outDirs: string[];
  rootDir: string | undefined;
  rootDirs: string[];
  references: string[];
  /** It names single files, and so also builds whatever they import. */
  hasEntryFiles: boolean;
  includes(path: string): boolean;
  excludes(path: string): boolean;
}

interface Chain {
  /** The most derived file first. */
  layers: { folder: string; data: JsonObject }[];
  partial: boolean;
  broken: boolean;
}

const MAX_BASES = 100;
const CONFIG_DIR = /^\$\{configDir\}\/?/;

export function readTsconfig(tree: Tree, packages: Packages, path: string): Tsconfig {
  const { layers, partial, broken } = readChain(tree, packages, path);
  const folder = folderOf(path);
  const locate = (from: string, written: string): string =>
    CONFIG_DIR.test(written) ? join(folder, written.replace(CONFIG_DIR, '')) : join(from, written);
  const layerWith = (...keys: string[]): Chain['layers'][number] | undefined =>
    layers.find(({ data }) => at(data, ...keys) !== undefined);
  const pathsAt = (...keys: string[]): string[] | undefined => {
    const layer = layerWith(...keys);
    return layer && textsAt(layer.data, ...keys).map((written) => locate(layer.folder, written));
  };
  const option = (name: string): string[] => pathsAt('compilerOptions', name) ?? [];

  const [baseUrl] = option('baseUrl');
  const aliasLayer = layerWith('compilerOptions', 'paths');
  const files = pathsAt('files');
  const include = pathsAt('include') ?? (files ? [] : [folder]);
  const outDirs = [...option('outDir'), ...option('declarationDir')];
  const included = once(() => matcher(include));
  const excluded = once(() => matcher(pathsAt('exclude') ?? outDirs));
  const references = [at(layers[0]?.data, 'references')].flat().flatMap((entry) => textsAt(entry, 'path'));

  return {
    path,
    options: Object.fromEntries(layers.toReversed().flatMap(({ data }) => entriesAt(data, 'compilerOptions'))),
    partial,
    broken,
    baseUrl,
    aliases: entriesAt(aliasLayer?.data, 'compilerOptions', 'paths').map(([pattern, targets]) => ({
      pattern,
      targets: textsAt(targets).map((target) => locate(baseUrl ?? aliasLayer?.folder ?? folder, target)),
    })),
    outDirs,
    rootDir: option('rootDir')[0],
    rootDirs: option('rootDirs'),
    references: references.map((to) => join(folder, to.endsWith('.json') ? to : `${to}/tsconfig.json`)),
    hasEntryFiles: [...(files ?? []), ...include].some((entry) => /^[^*?]*(?<!\.d)\.[cm]?tsx?$/.test(entry)),
    includes: (file: string) => files?.includes(file) || (included()(file) && !excluded()(file)),
    excludes: (file: string) => excluded()(file),
  };
}

function readChain(tree: Tree, packages: Packages, start: string): Chain {
  const chain: Chain = { layers: [], partial: false, broken: false };
  function fail(file: string, reason: string): void {
    const before = tree.text(file)?.split('"extends"', 1)[0] ?? '';
    tree.report({ file, line: before.split('\n').length, reason });
    chain.broken = true;
  }
  function visit(path: string, derived: string[]): void {
    const data = tree.data(path) ?? {};
    chain.layers.push({ folder: folderOf(path), data });
    chain.broken ||= tree.hasProblem(path);
    for (const written of textsAt(data, 'extends').reverse()) {
      const candidates = baseCandidates(packages, written, folderOf(path));
      const base = candidates?.find((candidate) => tree.has(candidate));
      if (!candidates) chain.partial = true;
      else if (base === undefined) fail(path, `extends ${written}, which is not in the repository`);
      else if (base === path || derived.includes(base)) fail(path, `extends ${written} in a cycle`);
      else if (chain.layers.length > MAX_BASES) fail(start, `extends more files than the limit of ${MAX_BASES}`);
      else visit(base, [...derived, path]);
    }
  }
  visit(start, []);
  return { ...chain, partial: chain.partial || chain.broken };
}

/** The files that an `extends` entry may mean, or undefined for a base from the registry. */
function baseCandidates(packages: Packages, written: string, folder: string): string[] | undefined {
  const specifier = written.replace(/^.*node_modules\//, '');
  if (isRelative(specifier) || specifier.startsWith('/')) return asConfigFile(join(folder, specifier));
  const { name, subpath } = splitSpecifier(specifier);
  const home = packages.homeOf(name, folder);
  if (home === 'absent') return [];
  if (!home || 'registry' in home) return undefined;
  const manifest = packages.manifestIn(home.folder);
  const targets = [
    ...exportTargets(manifest, subpath),
    subpath ? `.${subpath}` : (textAt(manifest, 'tsconfig') ?? '.'),
  ];
  return targets.flatMap((target) => asConfigFile(join(home.folder, target))).filter((path) => path.endsWith('.json'));
}

function asConfigFile(path: string): string[] {
  return [path, `${path}.json`, join(path, 'tsconfig.json')];
}

/** TypeScript's globs know only `*`, `?` and `**`, and a folder stands for everything in it. */
function matcher(patterns: string[]): (path: string) => boolean {
  const matchers = patterns.map(patternMatcher);
  return (path: string): boolean => matchers.some((matches) => matches(path));
}

/** Compiling a glob is slow, and its literal parts alone refuse most paths. */
function patternMatcher(pattern: string): (path: string) => boolean {
  if (!/[*?]/.test(pattern)) return (path: string): boolean => below(pattern, path) !== undefined;
  const literals = pattern.split(/\/?[*?][*?/]*/);
  const glob = pattern.replace(/[()[\]{}!+@|]/g, '\\$&');
  const compiled = once(() => globMatcher([glob, `${glob}/**`]));
  return (path: string): boolean => literals.every((literal) => path.includes(literal)) && compiled()(path);
}
