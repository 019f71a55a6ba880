import type { MappedModule } from '../../findings/results.js';
import type { Program } from '../../resolve/program.js';
import { tokenOf } from '../tokens.js';
import { ambientEvaluator, declaredModules } from './declared-modules.js';
import { moduleNodes } from './graph.js';
import type { NestModule } from './model.js';
import { moduleTypeOf } from './module-graph.js';
import { metadataOf } from './module-metadata.js';
import { nestModelOf } from './nest-model.js';

/** The repository's modules, linked by declaration and not by name, with what their dynamic forms add. */
export function moduleMap(program: Program): MappedModule[] {
  const evaluator = ambientEvaluator(program);
  const types = program.derive(declaredModules);
  const indexes = new Map(types.map((type, index) => [tokenOf(type).key, index]));
  const instances = new Map<number | undefined, NestModule[]>();
  for (const module of nestModelOf(program).apps.flatMap(({ modules }) => modules)) {
    const index = indexes.get(module.type.key);
    if (index !== undefined) instances.set(index, [...(instances.get(index) ?? []), module]);
  }
  return moduleNodes(program).map(({ name, file, global, apps, providers, controllers, exports }, index) => {
    const type = types[index];
    const metadata = type && metadataOf(evaluator, type);
    const loaded = instances.get(index) ?? [];
    const imported = [
      ...(metadata?.imports ?? []).map(({ value }) => tokenOf(moduleTypeOf(evaluator, value))),
      ...loaded.flatMap(({ imports }) => imports.map(({ to }) => to.type)),
    ];
    const built = loaded
      .flatMap(({ consumers }) => consumers)
      .filter(({ role }) => role === 'provider' || role === 'controller');
    const namesOf = (wanted: string): string[] =>
      built.filter(({ role, class: own }) => role === wanted && own).map(({ token }) => token.name);
    const classes = [
      ...[...(metadata?.providers ?? []), ...(metadata?.controllers ?? [])].map(({ value }) => value),
      ...built.flatMap((provider) => provider.class ?? []),
    ];
    return {
      name,
      file,
      global: global || loaded.some(({ globalSites }) => globalSites.length > 0),
      apps,
      imports: distinct(imported.flatMap(({ key }) => indexes.get(key) ?? [])).filter((other) => other !== index),
      packages: distinct(imported.filter(({ kind }) => kind === 'external').map((token) => token.name)),
      providers: distinct([...providers, ...namesOf('provider')]),
      controllers: distinct([...controllers, ...namesOf('controller')]),
      exports,
      files: distinct([file, ...classes.flatMap((value) => (value.kind === 'class' ? [value.file.path] : []))]),
    };
  });
}

function distinct<Item>(items: Item[]): Item[] {
  return [...new Set(items)];
}
