import { anyInstanceOf, lineageOf } from '../../evaluate/classes.js';
import { type AppliedDecorator, decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { array, type ClassValue, type Item, type Recorder } from '../../evaluate/value.js';
import type { Method } from '../../facts/syntax.js';
import { type Entry, entriesOf } from '../entries.js';
import { where } from './packages/describe.js';

const BINDS_ENHANCERS = /^@nestjs\/common:Use(Guards|Interceptors|Filters|Pipes)$/;
const TAKES_PIPES =
  /^@nestjs\/(common:(Body|Query|Param|UploadedFiles?|RawBody|CustomParam)|graphql:Args|microservices:Payload|websockets:MessageBody)$/;

/** The methods that instances of a class have, each from the nearest class that declares it. */
export function methodsOf(evaluator: Evaluator, built: ClassValue): { owner: ClassValue; method: Method }[] {
  const methods = new Map<unknown, { owner: ClassValue; method: Method }>();
  for (const owner of lineageOf(evaluator, built).classes) {
    for (const method of owner.node.members) {
      if (method.kind !== 'method' || method.role !== 'method' || method.static || methods.has(method.key)) continue;
      methods.set(method.key, { owner, method });
    }
  }
  return [...methods.values()];
}

/** The guards, interceptors, filters and pipes that a class names, which its module must build. */
export function enhancersOf(evaluator: Evaluator, built: ClassValue): Entry[] {
  return evaluator.memo(findEnhancers, built);
}

function findEnhancers(evaluator: Evaluator, built: ClassValue): Entry[] {
  const entries = ({ site, when }: AppliedDecorator, items: Item[]): Entry[] =>
    entriesOf(evaluator, array(items), [], when).map((entry) => ({ ...entry, sites: [...entry.sites, site] }));
  const methods = methodsOf(evaluator, built);

  const bound = [
    ...lineageOf(evaluator, built).classes.flatMap((owner) => decoratorsOf(evaluator, owner)),
    ...methods.flatMap(({ owner, method }) => decoratorsOf(evaluator, owner, method)),
  ].flatMap((decorator) => (BINDS_ENHANCERS.test(decorator.id) ? entries(decorator, decorator.items) : []));

  const pipes = methods
    .flatMap(({ owner, method }) => method.value.parameters.flatMap((node) => decoratorsOf(evaluator, owner, node)))
    .flatMap((decorator) => entries(decorator, pipeArguments(evaluator, decorator)))
    .filter(({ value }) => value.kind === 'class');

  return [...bound, ...pipes];
}

function pipeArguments(evaluator: Evaluator, decorator: AppliedDecorator): Item[] {
  if (!TAKES_PIPES.test(decorator.id)) return [];
  const [first, ...others] = decorator.items;
  if (!first || decorator.id !== '@nestjs/common:CustomParam') return decorator.items;
  // A custom decorator's first argument is its data, such as an entity class, unless it has a `transform` method.
  return [...where(first, (value) => value.kind === 'class' && hasTransform(evaluator, value)), ...others];
}

function hasTransform(evaluator: Evaluator, type: ClassValue): boolean {
  const { base } = lineageOf(evaluator, type);
  if (base?.kind === 'external' && base.name.endsWith('Pipe')) return true;
  return methodsOf(evaluator, type).some(({ method }) => method.key === 'transform');
}

/** What a module class's `configure` calls on the middleware consumer. */
export function middlewareCalls(evaluator: Evaluator, moduleClass: ClassValue): Recorder['calls'] {
  const configure = methodsOf(evaluator, moduleClass).find(({ method }) => method.key === 'configure');
  if (!configure) return [];
  const consumer: Recorder = { kind: 'recorder', calls: [], fluent: true };
  const self = anyInstanceOf(moduleClass);
  evaluator.call(
    evaluator.member(self, 'configure'),
    [consumer],
    { file: configure.owner.file, span: configure.method },
    self,
  );
  return consumer.calls;
}

/** The middleware that a module class applies in `configure`. */
export function middlewareOf(evaluator: Evaluator, moduleClass: ClassValue): Entry[] {
  return evaluator
    .memo(middlewareCalls, moduleClass)
    .filter(({ method }) => method === 'apply')
    .flatMap(({ items, when }) => entriesOf(evaluator, array(items), [], when))
    .flatMap((entry) => (entry.value.kind === 'array' ? entriesOf(evaluator, entry.value, [], entry.when) : [entry]));
}
