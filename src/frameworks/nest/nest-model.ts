import { and, NEVER } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { UNDEFINED } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { importsPackage, isInTestFolder, type Program } from '../../resolve/program.js';
import { type Entry, possibilities } from '../entries.js';
import { providerCycles } from './cycles.js';
import { ambientEvaluator, declaredModules } from './declared-modules.js';
import { Injector } from './injector.js';
import type { NestApp, NestModel, Rejection, Root } from './model.js';
import { ModuleGraph } from './module-graph.js';
import { plainEntry } from './providers.js';
import { crashes, failedLookups, invalidExports } from './rejections.js';
import { findRoots, isUnderstudy, serves } from './roots.js';
import { behaviourOf } from './versions.js';

export function nestModelOf(program: Program): NestModel {
  return program.derive(buildModel);
}

function buildModel(program: Program): NestModel {
  if (![...program.files.values()].some((file) => importsPackage(file, '@nestjs'))) return { apps: [] };
  const roots = findRoots(program);
  if (roots.length) return { apps: wireRoots(roots) };

  const modules = program.derive(declaredModules).filter(({ file }) => !isInTestFolder(file.path));
  const [first] = modules;
  if (!first) return { apps: [] };
  const entries = modules.map((type) => plainEntry(type, []));
  return { apps: [wire(ambientEvaluator(program), undefined, entries, { file: first.file, span: first.node })] };
}

/** Scripts often start the module that the server starts. Where they load it in the same way, it is one app. */
function wireRoots(roots: readonly Root[]): NestApp[] {
  const rank = (root: Root): number =>
    (root.kind === 'http' ? 0 : 4) + (/(^|\/)main\.\w+$/.test(root.entry.path) ? 0 : 2) + (serves(root) ? 0 : 1);
  const apps: NestApp[] = [];
  for (const root of roots.toSorted((a, b) => rank(a) - rank(b))) {
    if (apps.some((app) => isSameApp(app, root))) continue;
    const { evaluator, module, site, when } = root;
    apps.push(wire(evaluator, root, possibilities(evaluator, module, [site], when), site));
  }
  return apps;
}

function isSameApp(app: NestApp, root: Root): boolean {
  const { root: wired } = app;
  if (wired?.module.kind !== 'class' || root.module.kind !== 'class' || wired.module.key !== root.module.key)
    return false;
  const [first, second] = [wired.evaluator.order, root.evaluator.order];
  const isSameSite = wired.site.span === root.site.span;
  // A file that the real entry point imports can look like one too.
  if (isSameSite && first?.certain && !second?.certain && first.has(root.entry)) return true;
  // Two servers of one module can differ in prefix, versioning and global guards.
  if (!isSameSite && root.kind === 'http' && root.calls.length && !isUnderstudy(root, wired)) return false;
  if (failsByItself(app, root)) return false;
  return first === second || (first !== undefined && second !== undefined && first.agreesWith(second));
}

/** An entry point has lookups of its own, and loads files that others do not. */
function failsByItself(app: NestApp, root: Root): boolean {
  const asStarted = { ...app, root, evaluator: root.evaluator };
  return failedLookups(asStarted).length > 0 || (root.evaluator !== app.evaluator && crashes(asStarted).length > 0);
}

function wire(evaluator: Evaluator, root: Root | undefined, entries: readonly Entry[], site: Site): NestApp {
  const version = evaluator.program.layout.lowestVersionOf('@nestjs/core', (root?.entry ?? site.file).path);
  const app: NestApp = {
    name: 'the library',
    root,
    evaluator,
    behaviour: behaviourOf(version),
    modules: [],
    injections: [],
    rejections: [],
    gaps: [],
  };
  const failure = evaluator.guarded(undefined, () => {
    new ModuleGraph(app).scan(entries, site);
    judge(app);
    return UNDEFINED;
  });
  const [rootModule] = app.modules;
  if (root) app.name = rootModule?.name ?? 'the app';
  if (root && rootModule?.opaque) app.gaps.push({ ...rootModule.opaque, what: 'the root module' });
  if (failure.kind !== 'unknown') return app;
  return {
    ...app,
    injections: [],
    rejections: [],
    gaps: [{ value: failure, site, what: `the app ${app.name}`, many: false }],
  };
}

function judge(app: NestApp): void {
  const injector = new Injector(app);
  for (const module of app.modules) {
    for (const consumer of module.consumers) {
      for (const dependency of consumer.dependencies) {
        if (and(module.when, and(consumer.when, dependency.when)) === NEVER) continue;
        app.injections.push({ ...injector.resolve(consumer, dependency), consumer, dependency });
      }
    }
    app.rejections.push(...invalidExports(app, module));
  }
  const whereLoaded = (rejection: Rejection): Rejection => {
    const module = 'module' in rejection ? rejection.module : 'user' in rejection ? rejection.user.host : undefined;
    return module ? { ...rejection, when: and(rejection.when, module.when) } : rejection;
  };
  app.rejections = [...app.rejections, ...providerCycles(app), ...crashes(app), ...failedLookups(app)]
    .map(whereLoaded)
    .filter(({ when }) => when !== NEVER);
}
