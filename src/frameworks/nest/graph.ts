import { constructorOf } from '../../evaluate/classes.js';
import { NEVER } from '../../evaluate/condition.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import type { ClassNode, TypeNode } from '../../facts/syntax.js';
import { isInTestFolder, type Program } from '../../resolve/program.js';
import type { Entry } from '../entries.js';
import { tokenOf } from '../tokens.js';
import { ambientEvaluator, classesIn, declaredModules } from './declared-modules.js';
import { moduleTypeOf } from './module-graph.js';
import { metadataOf } from './module-metadata.js';
import { nestModelOf } from './nest-model.js';

export interface ProviderNode {
  name: string;
  file: string;
  dependencies: string[];
  publicMethodCount: number;
}

export interface ModuleNode {
  name: string;
  file: string;
  global: boolean;
  /** The root modules of the apps that load it. */
  apps: string[];
  imports: string[];
  providers: string[];
  controllers: string[];
  exports: string[];
}

/** The name of a type as written, without its qualifiers and arguments. */
export function simpleTypeName(type: TypeNode | undefined): string | undefined {
  if (type?.form === 'reference') return type.name.at(-1);
  if (type?.form === 'union') return type.types.map(simpleTypeName).find(Boolean);
  return undefined;
}

function writtenDependencies(node: ClassNode): string[] {
  return (constructorOf(node)?.value.parameters ?? []).map(
    ({ type, target }) =>
      simpleTypeName(type) ??
      (type?.form === 'keyword' ? type.name : target.kind === 'identifier' ? target.name : 'unknown'),
  );
}

function countPublicMethods({ members }: ClassNode): number {
  return members.filter(
    (member) =>
      member.kind === 'method' &&
      member.role === 'method' &&
      (member.accessibility ?? 'public') === 'public' &&
      !(typeof member.key === 'string' && member.key.startsWith('#')),
  ).length;
}

export function providerNodes(program: Program): ProviderNode[] {
  const evaluator = ambientEvaluator(program);
  return [...program.files.values()]
    .filter(({ path }) => !isInTestFolder(path))
    .flatMap((file) => classesIn(evaluator, file))
    .filter((value) => decoratorsOf(evaluator, value).some(({ id }) => id === '@nestjs/common:Injectable'))
    .map(({ name, file, node }) => ({
      name,
      file: file.path,
      dependencies: writtenDependencies(node),
      publicMethodCount: countPublicMethods(node),
    }));
}

function namesOf(evaluator: Evaluator, entries: readonly Entry[] = []): string[] {
  const names = entries.flatMap(({ value }) => {
    const isProvider = value.kind === 'object' && value.slots.has('provide');
    const named = isProvider ? evaluator.member(value, 'provide') : moduleTypeOf(evaluator, value);
    return named.kind === 'choice' || named.kind === 'unknown' ? [] : [tokenOf(named).name];
  });
  return [...new Set(names)];
}

export function moduleNodes(program: Program): ModuleNode[] {
  const evaluator = ambientEvaluator(program);
  const apps = nestModelOf(program).apps.filter(({ root }) => root);
  const loaded = apps.map(({ name, modules }) => ({ name, keys: new Set(modules.map(({ type }) => type.key)) }));
  return program.derive(declaredModules).map((type) => {
    const metadata = metadataOf(evaluator, type);
    return {
      name: type.name,
      file: type.file.path,
      global: (metadata?.global ?? NEVER) !== NEVER,
      apps: [...new Set(loaded.filter(({ keys }) => keys.has(tokenOf(type).key)).map(({ name }) => name))],
      imports: namesOf(evaluator, metadata?.imports),
      providers: namesOf(evaluator, metadata?.providers),
      controllers: namesOf(evaluator, metadata?.controllers),
      exports: namesOf(evaluator, metadata?.exports),
    };
  });
}
