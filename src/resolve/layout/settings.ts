import { folderOf, join } from '../../source/paths.js';
import type { CompilerSettings } from '../layout.js';
import { flagAt, textAt } from './json.js';
import { firstOf } from './lazy.js';
import type { Packages } from './packages.js';
import type { Projects } from './projects.js';
import type { Tree } from './tree.js';
import type { Tsconfig } from './tsconfig.js';

export interface Repository {
  tree: Tree;
  packages: Packages;
  projects: Projects;
  /** What `packageSource` has found. */
  sources: Map<string, string | undefined>;
}

type ModuleSystem = CompilerSettings['moduleSystem'];

const FIRST_STRICT_TYPESCRIPT = 6;

export function settingsOf(repository: Repository, path: string): CompilerSettings {
  const { packages, projects } = repository;
  const owner = projects.ownerOf(path);
  const own = owner ? withSwc(repository, fromTsconfig(packages, owner, path), path) : assumed(projects);
  const hosts = projects
    .hostsOf(path)
    .map((host) => withSwc(repository, fromTsconfig(packages, host, path), host.path))
    .filter(({ emitDecoratorMetadata }) => emitDecoratorMetadata);
  if (hosts.length === 0) return own;

  // A library with a package.json of its own may be built alone. Any other is compiled only as part of an app.
  const mayBuildAlone = owner && packages.manifestIn(folderOf(owner.path));
  const builds = mayBuildAlone ? [own, ...hosts] : hosts;
  function agreed<Key extends keyof CompilerSettings>(key: Key): CompilerSettings[Key] | undefined {
    const values = new Set(builds.map((settings) => settings[key]));
    return values.size === 1 ? [...values][0] : undefined;
  }
  return {
    tsconfig: agreed('tsconfig') ?? own.tsconfig,
    emitDecoratorMetadata: agreed('emitDecoratorMetadata'),
    strictNullChecks: agreed('strictNullChecks'),
    isolatedModules: agreed('isolatedModules') ?? own.isolatedModules,
    keepsUnusedImports: agreed('keepsUnusedImports') ?? own.keepsUnusedImports,
    moduleSystem: agreed('moduleSystem') ?? own.moduleSystem,
  };
}

/** A repository with no tsconfig at all is taken for a standard Nest project. */
function assumed(projects: Projects): CompilerSettings {
  const standard = projects.allPaths().length === 0 ? true : undefined;
  return {
    tsconfig: undefined,
    emitDecoratorMetadata: standard,
    strictNullChecks: standard,
    isolatedModules: false,
    keepsUnusedImports: false,
    moduleSystem: 'commonjs',
  };
}

function fromTsconfig(packages: Packages, config: Tsconfig, path: string): CompilerSettings {
  const flag = (name: string): boolean | undefined => flagAt(config.options, name);
  const byDefault = (value: boolean): boolean | undefined => (config.partial ? undefined : value);
  const typescript = packages.majorVersionOf('typescript', folderOf(config.path)) ?? 0;
  const verbatim = flag('verbatimModuleSyntax') ?? false;
  const keepsBareImports = /^(preserve|error)$/i.test(textAt(config.options, 'importsNotUsedAsValues') ?? '');
  return {
    tsconfig: config.path,
    emitDecoratorMetadata: flag('emitDecoratorMetadata') ?? byDefault(false),
    strictNullChecks: flag('strictNullChecks') ?? flag('strict') ?? byDefault(typescript >= FIRST_STRICT_TYPESCRIPT),
    isolatedModules: verbatim || (flag('isolatedModules') ?? false),
    keepsUnusedImports: verbatim || keepsBareImports || (flag('preserveValueImports') ?? false),
    moduleSystem: moduleSystemOf(packages, config, path),
  };
}

function moduleSystemOf(packages: Packages, config: Tsconfig, path: string): ModuleSystem {
  if (/\.m[jt]s$/.test(path)) return 'esm';
  if (/\.c[jt]s$/.test(path)) return 'commonjs';
  const module = textAt(config.options, 'module')?.toLowerCase();
  if (module && !module.startsWith('node')) return /^(es|preserve)/.test(module) ? 'esm' : 'commonjs';
  const scope = packages.scopeOf(folderOf(path));
  return scope !== undefined && packages.manifestIn(scope)?.type === 'module' ? 'esm' : 'commonjs';
}

function withSwc({ tree, projects }: Repository, settings: CompilerSettings, path: string): CompilerSettings {
  const swcrc = firstOf(tree.layoutFoldersAbove(folderOf(path)), (folder) => tree.data(join(folder, '.swcrc')));
  const metadata = flagAt(swcrc, 'jsc', 'transform', 'decoratorMetadata');
  const cli = projects.nestCliOptionsOf(path);
  if ((textAt(cli, 'builder') ?? textAt(cli, 'builder', 'type')) !== 'swc') {
    return metadata ? { ...settings, emitDecoratorMetadata: true } : settings;
  }
  // Nest CLI turns metadata on for SWC, which compiles file by file and does not read `strictNullChecks`.
  return { ...settings, emitDecoratorMetadata: metadata ?? true, isolatedModules: true, strictNullChecks: undefined };
}
