import { below, join } from '../../source/paths.js';
import { findFile, isTypeScriptSource } from './find-file.js';
import { textsAt } from './json.js';
import { firstOf } from './lazy.js';
import { exportTargets } from './package-maps.js';
import type { Repository } from './settings.js';

const ENTRY_FIELDS = ['source', 'main', 'module', 'types', 'typings'];
const USUAL_ENTRIES = ['src/index', 'index', 'src/public-api', 'src/public_api', 'lib/index'];
const SOURCE_FOLDERS = ['src', '', 'lib', 'source'];
const OUTPUT_FOLDER =
  /^(\.\.|_?(dist|build|lib|out|output|[cm]js|commonjs|f?esm?\d*|umd|types|typings|main|module)([-.].+)?)$/;
const OUTPUT_EXTENSION = /(\.(cjs|esm?|umd))?(\.d\.[cm]?ts|\.[cm]?js)$/;

/** The source file behind an import of a package that lives in the repository. */
export function packageSource(
  repository: Repository,
  folder: string,
  subpath: string,
  conditions: string[],
): string | undefined {
  const key = [folder, subpath, ...conditions].join('\0');
  const { sources } = repository;
  if (!sources.has(key)) sources.set(key, findPackageSource(repository, folder, subpath, conditions));
  return sources.get(key);
}

function findPackageSource(
  repository: Repository,
  folder: string,
  subpath: string,
  conditions: string[],
): string | undefined {
  const manifest = repository.packages.manifestIn(folder);
  const plain = subpath ? [`.${subpath}`] : ENTRY_FIELDS.flatMap((field) => textsAt(manifest, field));
  const declared = [...exportTargets(manifest, subpath, conditions), ...plain];
  return sourceOfTargets(repository, folder, declared, subpath ? [`src${subpath}`] : USUAL_ENTRIES);
}

/** Prefers TypeScript source to the targets themselves, which may be build output that was committed. */
export function sourceOfTargets(
  repository: Repository,
  folder: string,
  targets: string[],
  fallbacks: string[] = [],
): string | undefined {
  const find = (path: string): string | undefined => findFile(repository.tree, path);
  const paths = targets.map((target) => join(folder, target));
  const sources = paths
    .flatMap((path) => [path, ...builtFrom(repository, folder, path)])
    .flatMap((path) => find(path) ?? []);
  return sources.find(isTypeScriptSource) ?? sources[0] ?? firstOf(fallbacks, (entry) => find(join(folder, entry)));
}

/** Where the source of an output file may be: by the package's tsconfigs, then by convention. */
function builtFrom({ projects }: Repository, folder: string, output: string): string[] {
  const stem = output.replace(OUTPUT_EXTENSION, '');
  const sourceFolders = SOURCE_FOLDERS.map((name) => join(folder, name));
  const configured = projects.configsIn(folder).flatMap(({ outDirs, rootDir }) => {
    const roots = rootDir === undefined ? sourceFolders : [rootDir, ...sourceFolders];
    const rests = outDirs.flatMap((outDir) => below(outDir, stem) ?? []);
    return rests.flatMap((rest) => roots.map((root) => join(root, rest)));
  });

  const segments = below(folder, stem)?.split('/') ?? [];
  const conventional: string[] = [];
  while (OUTPUT_FOLDER.test(segments.shift() ?? '')) {
    conventional.push(...sourceFolders.map((root) => join(root, segments.join('/'))));
  }
  return [...configured, ...conventional];
}
