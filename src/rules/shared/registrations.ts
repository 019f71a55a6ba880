import type { ClassValue } from '../../evaluate/value.js';
import type { NestApp, Provider } from '../../frameworks/nest/model.js';
import { nestModelOf } from '../../frameworks/nest/nest-model.js';
import { causeOf } from '../../frameworks/nest/unseen-modules.js';
import type { Program } from '../../resolve/program.js';

/** A class of the repository that an app builds. */
export interface Registration {
  app: NestApp;
  provider: Provider;
  type: ClassValue;
}

interface Registry {
  /** By class key, over all apps. */
  built: Map<string, Registration[]>;
  /** The keys of the tokens that something asks for, whether or not it gets them. */
  requested: Set<string>;
  /** The keys of the tokens that are provided, by any recipe. */
  provided: Set<string>;
  /** The started apps that load a module of each package, by its folder. */
  hosts: Map<string, Set<NestApp>>;
}

function buildRegistry(program: Program): Registry {
  const registry: Registry = { built: new Map(), requested: new Set(), provided: new Set(), hosts: new Map() };
  for (const app of nestModelOf(program).apps) {
    for (const { dependency } of app.injections) registry.requested.add(dependency.token.key);
    for (const provider of app.modules.flatMap(({ consumers }) => consumers)) {
      const type = provider.class;
      registry.provided.add(provider.token.key);
      if (!type) continue;
      const registration = { app, provider, type };
      if (!registry.built.get(type.key)?.push(registration)) registry.built.set(type.key, [registration]);
      if (provider.role !== 'module' || !app.root) continue;
      const folder = program.layout.packageRootOf(type.file.path);
      registry.hosts.set(folder, (registry.hosts.get(folder) ?? new Set<NestApp>()).add(app));
    }
  }
  return registry;
}

export function registryOf(program: Program): Registry {
  return program.derive(buildRegistry);
}

export function registrationsOf(program: Program, type: ClassValue): Registration[] {
  // Asked of the base about a new class, this spares wiring it.
  if (!program.files.has(type.file.path)) return [];
  return registryOf(program).built.get(type.key) ?? [];
}

export function isRequested(program: Program, type: ClassValue): boolean {
  return registryOf(program).requested.has(`class:${type.key}`);
}

/** The folders whose classes each app may load unseen. A computed list of providers is taken to draw on its own. */
function cloudedFolders(program: Program): Map<NestApp, string[]> {
  const foldersOf = ({ evaluator, gaps, modules }: NestApp): string[] => {
    const lists = new Set(
      modules.flatMap(({ unreadProviders, unreadExports }) => [...unreadProviders, ...unreadExports]),
    );
    return [...gaps, ...modules.flatMap(({ opaque }) => opaque ?? [])].flatMap((gap) => {
      const cause = causeOf(evaluator, gap);
      if (cause === 'external') return [];
      return cause === 'dynamic' && lists.has(gap) ? gap.site.file.path.replace(/[^/]*$/, '') : '';
    });
  };
  return new Map(nestModelOf(program).apps.map((app) => [app, [...new Set(foldersOf(app))]]));
}

/**
 * Whether code that cannot be read may use a class: a part of an app that is absent or computed, or the unknown host
 * of a library.
 */
export function mayBeUsedUnseen(program: Program, type: ClassValue): boolean {
  const folder = program.layout.packageRootOf(type.file.path);
  const apps = [...(registryOf(program).hosts.get(folder) ?? [])];
  const clouded = apps.flatMap((app) => program.derive(cloudedFolders).get(app) ?? []);
  if (!apps.length || clouded.some((prefix) => type.file.path.startsWith(prefix))) return true;
  const isLibrary = !apps.some(({ root }) => root && program.layout.packageRootOf(root.entry.path) === folder);
  return isLibrary && isReexported(program, type);
}

function isReexported(program: Program, { file, name }: ClassValue): boolean {
  if (/(^|\/)index\.\w+$/.test(file.path)) return true;
  return program.importersOf(file).some((importer) => {
    const target = program.symbols.exportOf(importer, name);
    const passesOn = importer.facts.requests.some(
      ({ kind, specifier }) => kind === 'reexport' && program.importedFile(importer, specifier) === file,
    );
    return passesOn || (target?.kind === 'declared' && target.file === file);
  });
}

/** How many leading folders two paths share. */
export function sharedDepth(a: string, b: string): number {
  const [first, second] = [a.split('/').slice(0, -1), b.split('/').slice(0, -1)];
  const index = first.findIndex((folder, depth) => folder !== second[depth]);
  return index < 0 ? first.length : index;
}
