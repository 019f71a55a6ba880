import type { Site } from '../../facts/source-file.js';
import type { Program } from '../../resolve/program.js';
import { Builder } from './builder.js';
import type { AngularEvaluator } from './evaluation.js';
import { Lookup } from './lookup.js';
import type { AngularApp, AngularModel } from './model.js';
import { Outline } from './outline.js';
import { findRoots, type Root } from './roots.js';

export function angularModelOf(program: Program): AngularModel {
  return program.derive(buildModel);
}

/** The places where Angular's injection could not be judged. */
export function uncheckedAngular(program: Program): { site: Site; reason: string }[] {
  const { apps, gaps } = angularModelOf(program);
  return [...gaps, ...apps.flatMap((app) => app.gaps)].map(({ site, what, reason }) => ({
    site,
    reason: `Could not ${what}: ${reason}.`,
  }));
}

function buildModel(program: Program): AngularModel {
  const { evaluator, roots } = findRoots(program);
  return { apps: roots.map((root) => buildApp(evaluator, root)), gaps: evaluator.gaps };
}

function buildApp(evaluator: AngularEvaluator, root: Root): AngularApp {
  const outline = new Outline(evaluator, root);
  const { site } = root;
  const owners = [
    ...outline.injectors.map(({ name, listing }) => ({ name, listing })),
    ...[...outline.views.all].flatMap(({ type, providers, viewProviders }) => [
      { name: `the providers of ${type.name}`, listing: providers },
      { name: `the viewProviders of ${type.name}`, listing: viewProviders },
    ]),
  ];
  const app: AngularApp = {
    name: outline.name,
    site,
    config: outline.config,
    routeClasses: outline.routeClasses,
    missing: [],
    cycles: [],
    supplied: new Map(),
    providerOf: ({ key }) =>
      owners.find(({ listing }) => listing.providers.get(key)?.some(({ sites }) => sites.length))?.name,
    gaps: [],
  };
  const version = evaluator.program.layout.majorVersionOf('@angular/core', site.file.path);
  const builder = new Builder(new Lookup(evaluator, outline, version), app, version);
  for (const demand of outline.demands.toSorted((a, b) => b.certainty - a.certainty)) builder.meet(demand);
  return app;
}
