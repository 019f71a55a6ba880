import { constructorOf, lineageOf } from '../../evaluate/classes.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import { emittedType } from '../../evaluate/emitted-type.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { type ClassValue, UNDEFINED, type Value } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import type { Parameter } from '../../facts/syntax.js';
import type { AngularEvaluator } from './evaluation.js';
import type { Consumer, Dependency, Flags } from './model.js';

const KINDS = ['Component', 'Directive', 'Pipe', 'NgModule', 'Injectable', 'Service'] as const;

export const FLAG_DECORATORS = new Map<string, keyof Flags>([
  ['@angular/core:Optional', 'optional'],
  ['@angular/core:Self', 'self'],
  ['@angular/core:SkipSelf', 'skipSelf'],
  ['@angular/core:Host', 'host'],
]);

export interface Metadata {
  kind: (typeof KINDS)[number];
  options: Value;
  site: Site;
}

function readMetadata(evaluator: Evaluator, type: ClassValue): Metadata[] {
  const applied = decoratorsOf(evaluator, type);
  return KINDS.flatMap((kind) => {
    const decorator = applied.find(({ id }) => id === `@angular/core:${kind}`);
    return decorator ? [{ kind, options: decorator.args[0] ?? UNDEFINED, site: decorator.site }] : [];
  });
}

/** A class's own Angular decorator, among the kinds given. */
export function metadataOf(
  evaluator: Evaluator,
  type: ClassValue,
  kinds: readonly Metadata['kind'][] = KINDS,
): Metadata | undefined {
  return evaluator.memo(readMetadata, type).find(({ kind }) => kinds.includes(kind));
}

export function nameSiteOf({ file, node, name }: ClassValue): Site {
  return { file, span: { pos: node.namePos, end: node.namePos + name.length } };
}

/** Computes a consumer's dependencies when they are first wanted: most providers of most injectors never are. */
export function consumerOf(name: string, site: Site, read: () => Dependency[], type?: ClassValue): Consumer {
  let dependencies: Dependency[] | undefined;
  return {
    name,
    site,
    type,
    dependencies: () => {
      dependencies ??= read();
      return dependencies;
    },
  };
}

/** `listed` is a provider's `deps`, which take the place of the constructor's parameters. */
export function newClassConsumer(evaluator: AngularEvaluator, type: ClassValue, listed?: Dependency[]): Consumer {
  const site = nameSiteOf(type);
  const read = (): Dependency[] => [
    ...(listed ?? parametersOf(evaluator, type)),
    ...evaluator.injectedByClass(type, site),
  ];
  return consumerOf(type.name, site, read, type);
}

export function classConsumer(evaluator: AngularEvaluator, type: ClassValue): Consumer {
  return evaluator.once(newClassConsumer, type);
}

function parametersOf(evaluator: AngularEvaluator, type: ClassValue): Dependency[] {
  const owner = lineageOf(evaluator, type).classes.find(({ node }) => constructorOf(node));
  if (!owner || !metadataOf(evaluator, owner)) return [];
  return (constructorOf(owner.node)?.value.parameters ?? []).flatMap((node) => parameterOf(evaluator, owner, node));
}

function parameterOf(evaluator: AngularEvaluator, owner: ClassValue, parameter: Parameter): Dependency[] {
  const site = { file: owner.file, span: parameter };
  const flags: Flags = {};
  let token: Value | undefined;
  for (const decorator of decoratorsOf(evaluator, owner, parameter)) {
    const flag = FLAG_DECORATORS.get(decorator.id);
    if (flag) flags[flag] = true;
    else if (decorator.id === '@angular/core:Inject') token = decorator.args[0];
    else return [];
  }
  if (token) return evaluator.dependenciesOn(token, site, flags);
  // Angular's compiler rejects a type that is not a class, so that never reaches the injector.
  const { value, erased } = emittedType(evaluator, owner, parameter.type, site, false);
  return erased ? [] : evaluator.dependenciesOn(value, site, flags);
}
