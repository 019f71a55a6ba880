import { below, folderOf, join, nameOf, upwards } from '../../source/paths.js';
import { at, entriesAt, type JsonObject, textAt, textsAt } from './json.js';
import { firstOf, memoise, once } from './lazy.js';
import type { Packages } from './packages.js';
import type { Tree } from './tree.js';
import { readTsconfig, type Tsconfig } from './tsconfig.js';

const BUILD_NAMES = ['tsconfig.app.json', 'tsconfig.lib.json', 'tsconfig.build.json'];
const EDITOR_NAMES = ['tsconfig.json', 'jsconfig.json'];
const BASE_NAME = 'tsconfig.base.json';
const TSCONFIG_NAME = /(^|\/)[tj]sconfig[^/]*\.json$/;
const TEST_FILE = /[.-](spec|test|e2e|stories)\.\w+$/;
const APP_ENTRY = /(^|\/)main\.[cm]?tsx?$/;

export function isAppEntry(path: string): boolean {
  return APP_ENTRY.test(path) && !path.includes('node_modules/');
}

/** Which tsconfig builds which file. */
export class Projects {
  constructor(
    private readonly tree: Tree,
    private readonly packages: Packages,
  ) {}

  readonly tsconfig = memoise((path: string) => readTsconfig(this.tree, this.packages, path));

  readonly allPaths = once(() => this.tree.layoutFiles().filter((path) => TSCONFIG_NAME.test(path)));

  readonly ownerOf = memoise((path: string): Tsconfig | undefined => {
    const folders = this.tree.layoutFoldersAbove(folderOf(path));
    return (
      firstOf(folders, (folder) => this.#ownerIn(folder, path)) ??
      firstOf(folders, (folder) => this.#existing([join(folder, BASE_NAME)])[0]) ??
      this.#existing(this.allPaths()).find((config) => config.includes(path))
    );
  });

  /** The apps that reach a library file through an alias, and so compile it with their own options. */
  hostsOf(path: string): Tsconfig[] {
    const owner = this.ownerOf(path);
    return owner && this.#apps().includes(owner) ? [] : this.#hostsOfFolder(folderOf(path));
  }

  /** The tsconfigs of a folder, those that build first. */
  readonly configsIn = memoise((folder: string): Tsconfig[] => {
    const editors = this.#existing(EDITOR_NAMES.map((name) => join(folder, name)));
    const referenced = this.#existing(editors.flatMap(({ references }) => references));
    const others = this.tree.layoutFilesIn(folder).filter((path) => TSCONFIG_NAME.test(path));
    return [
      ...new Set([
        ...this.#buildsIn(folder),
        ...editors,
        ...referenced,
        ...this.#existing(others.filter((path) => nameOf(path) !== BASE_NAME)),
      ]),
    ];
  });

  /** Nest CLI's `compilerOptions` for a file, with its project's laid over the workspace's. */
  nestCliOptionsOf(path: string): JsonObject | undefined {
    return firstOf(this.tree.layoutFoldersAbove(folderOf(path)), (folder) => {
      const cli = this.#nestCli(folder);
      const holders = [cli, this.#nestProject(folder, path)];
      return cli && Object.fromEntries(holders.flatMap((holder) => entriesAt(holder, 'compilerOptions')));
    });
  }

  #ownerIn(folder: string, path: string): Tsconfig | undefined {
    const configs = this.configsIn(folder);
    const builds = [
      ...this.#existing(nestTsconfig(folder, this.#nestProject(folder, path))),
      ...this.#buildsIn(folder),
    ];
    const isImported = (config: Tsconfig): boolean =>
      config.hasEntryFiles &&
      !config.excludes(path) &&
      !TEST_FILE.test(path) &&
      below(folderOf(config.path), path) !== undefined;
    return (
      builds.find((config) => config.includes(path)) ??
      builds.find(isImported) ??
      configs.find((config) => config.includes(path)) ??
      configs.find((config) => EDITOR_NAMES.some((name) => config.path === join(folder, name))) ??
      builds[0]
    );
  }

  readonly #buildsIn = memoise((folder: string): Tsconfig[] => {
    const nxTarget = textsAt(this.tree.data(join(folder, 'project.json')), 'targets', 'build', 'options', 'tsConfig');
    const nxRoot = upwards(folder).find((above) => this.tree.has(join(above, 'nx.json'))) ?? '';
    const cli = this.#nestCli(folder);
    return this.#existing([
      // In a monorepo the top-level tsConfigPath belongs to the default project alone.
      ...(entriesAt(cli, 'projects').length > 0 ? [] : nestTsconfig(folder, cli)),
      ...nxTarget.map((to) => (to.startsWith('{projectRoot}/') ? join(folder, nameOf(to)) : join(nxRoot, to))),
      ...BUILD_NAMES.map((name) => join(folder, name)),
    ]);
  });

  readonly #nestCli = memoise((folder: string) =>
    firstOf(['nest-cli.json', '.nest-cli.json'], (name) => this.tree.data(join(folder, name))),
  );

  #nestProject(folder: string, path: string): unknown {
    return entriesAt(this.#nestCli(folder), 'projects').find(([, project]) => {
      const root = textAt(project, 'root') ?? textAt(project, 'sourceRoot');
      return root !== undefined && below(join(folder, root), path) !== undefined;
    })?.[1];
  }

  readonly #apps = once(() => {
    const entries = [...this.tree.snapshot.files.keys()].filter(isAppEntry);
    return [...new Set(entries.flatMap((path) => this.ownerOf(path) ?? []))];
  });

  readonly #aliasedFolders = memoise((app: Tsconfig) => {
    const targets = app.aliases.flatMap(({ targets }) => targets);
    return new Set(
      targets.map((target) => (this.tree.hasFolder(target) ? target : folderOf(target.split('*')[0] ?? ''))),
    );
  });

  readonly #hostsOfFolder = memoise((folder: string) => {
    const folders = upwards(folder);
    return this.#apps().filter((app) => folders.some((above) => this.#aliasedFolders(app).has(above)));
  });

  #existing(paths: string[]): Tsconfig[] {
    return paths.filter((path) => this.tree.has(path)).map(this.tsconfig);
  }
}

function nestTsconfig(folder: string, holder: unknown): string[] {
  const options = at(holder, 'compilerOptions');
  const written = [...textsAt(options, 'tsConfigPath'), ...textsAt(options, 'builder', 'options', 'configPath')];
  return written.filter((path) => path.endsWith('.json')).map((path) => join(folder, path));
}
