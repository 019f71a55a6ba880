import satisfies from 'semver/functions/satisfies.js';
import minVersion from 'semver/ranges/min-version.js';
import validRange from 'semver/ranges/valid.js';
import { below, folderOf, join, nameOf, upwards } from '../../source/paths.js';
import type { Version } from '../layout.js';
import { globMatcher } from './glob-matcher.js';
import { at, flagAt, type JsonObject, textAt, textsAt } from './json.js';
import { firstOf, memoise, memoisePair, once } from './lazy.js';
import { isRelative } from './specifiers.js';
import type { Tree } from './tree.js';

/** Where a package name leads: a folder of the repository, which may be absent, or the registry. */
export type Home = { folder: string } | { registry: string } | 'absent';

interface Dependency {
  range: string;
  /** The folder of the package.json that names it. */
  folder: string;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];
const NPM_ALIAS = /^npm:(@?[^@]+)(?:@(.*))?$/;

/** What package.json files and workspace definitions say. */
export class Packages {
  constructor(private readonly tree: Tree) {}

  manifestIn(folder: string): JsonObject | undefined {
    return this.tree.data(join(folder, 'package.json'));
  }

  /** The nearest folder with a package.json. */
  readonly scopeOf = memoise((folder: string) => upwards(folder).find((above) => this.manifestIn(above)));

  dependency(name: string, fromFolder: string): Dependency | undefined {
    return firstOf(this.tree.layoutFoldersAbove(fromFolder), (folder) => {
      const range = firstOf(DEPENDENCY_FIELDS, (field) => textAt(this.manifestIn(folder), field, name));
      return range === undefined ? undefined : { range: this.#fromCatalog(name, range, folder), folder };
    });
  }

  majorVersionOf(name: string, fromFolder: string): number | undefined {
    return this.lowestVersionOf(name, fromFolder)?.major;
  }

  lowestVersionOf(name: string, fromFolder: string): Version | undefined {
    return this.#lowestVersion(this.#nearestLayoutFolder(fromFolder), name);
  }

  readonly #lowestVersion = memoisePair((fromFolder: string, name: string): Version | undefined => {
    const written = this.dependency(name, fromFolder)?.range ?? '';
    const range = validRange(NPM_ALIAS.exec(written)?.[2] ?? written, { loose: true });
    return range === null || range === '*' ? undefined : (minVersion(range) ?? undefined);
  });

  /** Undefined when nothing in the repository mentions the name. */
  homeOf(name: string, fromFolder: string): Home | undefined {
    return this.#home(this.#nearestLayoutFolder(fromFolder), name);
  }

  readonly #home = memoisePair((fromFolder: string, name: string): Home | undefined => {
    const dependency = this.dependency(name, fromFolder);
    if (dependency) return this.#homeOfDependency(name, dependency);
    const scope = this.scopeOf(fromFolder);
    const own = scope === undefined ? undefined : this.manifestIn(scope);
    const folder = own?.name === name && own.exports ? scope : this.#member(name, fromFolder)?.folder;
    return folder === undefined ? undefined : { folder };
  });

  /** Every folder below it, down to the next such, gets the same answers. */
  #nearestLayoutFolder(folder: string): string {
    return this.tree.layoutFoldersAbove(folder)[0] ?? '';
  }

  /** The one package of this name, workspace member or not. */
  onlyNamed(name: string): string | undefined {
    const folders = this.#foldersByName().get(name);
    return folders?.length === 1 ? folders[0] : undefined;
  }

  #homeOfDependency(name: string, { range, folder }: Dependency): Home {
    const [, protocol, target = ''] = /^(workspace|file|link|portal):(.*)$/.exec(range) ?? [];
    if (/\.(tgz|tar|tar\.gz)$/.test(range)) return { registry: name };
    if (protocol || isRelative(range)) {
      const linked = protocol === 'workspace' && !isRelative(target) ? undefined : join(folder, target || range);
      if (linked !== undefined && this.manifestIn(linked)) return { folder: linked };
      const realName = /^(@?[^@]+)@/.exec(target)?.[1] ?? name;
      const found = this.#member(realName, folder)?.folder ?? this.onlyNamed(realName) ?? linked;
      return found === undefined ? 'absent' : { folder: found };
    }
    const member = this.#member(name, folder);
    if (member && this.#linksByVersion(member.root)) {
      const version = textAt(this.manifestIn(member.folder), 'version') ?? '0.0.0';
      if (range === '*' || satisfies(version, range, { includePrerelease: true })) return { folder: member.folder };
    }
    return { registry: NPM_ALIAS.exec(range)?.[1] ?? name };
  }

  #member(name: string, fromFolder: string): { root: string; folder: string } | undefined {
    return firstOf(upwards(fromFolder), (root) => {
      const isMember = this.#membership(root);
      const folder = isMember && this.#foldersByName().get(name)?.find(isMember);
      return folder === undefined ? undefined : { root, folder };
    });
  }

  /** Tells the members of the workspace defined in a folder, if one is. */
  readonly #membership = memoise((root: string): ((folder: string) => boolean) | undefined => {
    const manifest = this.manifestIn(root);
    const lerna = this.tree.data(join(root, 'lerna.json'));
    const patterns = [
      ...textsAt(manifest, 'workspaces'),
      ...textsAt(manifest, 'workspaces', 'packages'),
      ...textsAt(this.#pnpmWorkspace(root), 'packages'),
      ...textsAt(lerna, 'packages'),
    ];
    if (lerna && patterns.length === 0) patterns.push('packages/*');
    const isNx = this.tree.has(join(root, 'nx.json'));
    if (patterns.length === 0 && !isNx) return undefined;

    const matcher = (globs: string[]): ((path: string) => boolean) => globMatcher(globs.map((glob) => join('', glob)));
    const listed = matcher(patterns.filter((pattern) => !pattern.startsWith('!')));
    const refused = matcher(patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1)));
    return (folder: string): boolean => {
      const relative = below(root, folder);
      if (!relative || refused(relative)) return false;
      return listed(relative) || (isNx && this.tree.has(join(folder, 'project.json')));
    };
  });

  /** From version 9, pnpm takes a plain version range from the registry even when a member fits it. */
  readonly #linksByVersion = memoise((root: string): boolean => {
    const workspace = this.#pnpmWorkspace(root);
    if (!workspace) return true;
    const npmrc = /^link-workspace-packages\s*=\s*(\w+)/m.exec(this.tree.text(join(root, '.npmrc')) ?? '')?.[1];
    if (at(workspace, 'linkWorkspacePackages') !== undefined) return flagAt(workspace, 'linkWorkspacePackages') ?? true;
    if (npmrc) return npmrc !== 'false';
    const major = /^pnpm@(\d+)/.exec(textAt(this.manifestIn(root), 'packageManager') ?? '')?.[1];
    return major === undefined || Number(major) < 9;
  });

  readonly #foldersByName = once(() => {
    const byName = new Map<string, string[]>();
    for (const path of this.tree.layoutFiles()) {
      const name = nameOf(path) === 'package.json' ? this.tree.packageName(path) : undefined;
      if (name) byName.set(name, [...(byName.get(name) ?? []), folderOf(path)]);
    }
    return byName;
  });

  #pnpmWorkspace(folder: string): JsonObject | undefined {
    return this.tree.data(join(folder, 'pnpm-workspace.yaml'));
  }

  #fromCatalog(name: string, range: string, fromFolder: string): string {
    if (!range.startsWith('catalog:')) return range;
    const catalog = range.slice('catalog:'.length) || 'default';
    const holders = upwards(fromFolder).flatMap((folder) => [
      this.#pnpmWorkspace(folder),
      at(this.manifestIn(folder), 'workspaces'),
    ]);
    const entry = firstOf(holders, (holder) => {
      return at(holder, 'catalogs', catalog, name) ?? (catalog === 'default' ? at(holder, 'catalog', name) : undefined);
    });
    return typeof entry === 'string' || typeof entry === 'number' ? `${entry}` : range;
  }
}
