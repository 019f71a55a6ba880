import { and, NEVER } from '../../evaluate/condition.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { UNDEFINED } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { importsPackage, isInTestFolder, type Program } from '../../resolve/program.js';
import { ambientEvaluator, declaredModules } from './declared-modules.js';
import { type Entry, possibilities } from './entries.js';
import { Injector } from './injector.js';
import type { NestApp, NestModel, Rejection, Root } from './model.js';
import { ModuleGraph } from './module-graph.js';
import { plainEntry } from './providers.js';
import { crashes, invalidExports, providerCycles } from './rejections.js';
import { findRoots } from './roots.js';

export function nestModelOf(program: Program): NestModel {
  return program.derive(buildModel);
}

function buildModel(program: Program): NestModel {
  if (![...program.files.values()].some((file) => importsPackage(file, '@nestjs'))) return { apps: [] };
  const roots = findRoots(program);
  if (roots.length) return { apps: roots.filter(isFirstOfItsKind).map(wireRoot) };

  const modules = program.derive(declaredModules).filter(({ file }) => !isInTestFolder(file.path));
  const [first] = modules;
  if (!first) return { apps: [] };
  const entries = modules.map((type) => plainEntry(type, []));
  return { apps: [wire(ambientEvaluator(program), undefined, entries, { file: first.file, span: first.node })] };
}

/** Starting one module twice from one entry point adds nothing, unless only the later start serves HTTP. */
function isFirstOfItsKind(root: Root, index: number, roots: readonly Root[]): boolean {
  const isTwin = (other: Root): boolean => other.evaluator === root.evaluator && other.module === root.module;
  const twins = roots.filter(isTwin);
  return roots[index] === (twins.find(({ kind }) => kind === 'http') ?? twins[0]);
}

function wireRoot(root: Root): NestApp {
  const { evaluator, module, site, when } = root;
  return wire(evaluator, root, possibilities(evaluator, module, [site], when), site);
}

function wire(evaluator: Evaluator, root: Root | undefined, entries: readonly Entry[], site: Site): NestApp {
  const version = evaluator.program.layout.majorVersionOf('@nestjs/core', (root?.entry ?? site.file).path);
  const app: NestApp = {
    name: 'the library',
    root,
    evaluator,
    version,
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
  app.rejections = [...app.rejections, ...providerCycles(app), ...crashes(app)]
    .map(whereLoaded)
    .filter(({ when }) => when !== NEVER);
}
