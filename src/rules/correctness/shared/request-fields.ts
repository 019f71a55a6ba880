import { lineageOf } from '../../../evaluate/classes.js';
import { NEVER } from '../../../evaluate/condition.js';
import { type AppliedDecorator, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { truth } from '../../../evaluate/operators.js';
import {
  alternativesOf,
  type ClassValue,
  external,
  idOf,
  isOpaque,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { ambientEvaluator } from '../../../frameworks/nest/declared-modules.js';
import { handlersOf, inheritedDecoratorsOf } from '../../../frameworks/nest/endpoints/handlers.js';
import type { NestApp } from '../../../frameworks/nest/model.js';
import { nestModelOf } from '../../../frameworks/nest/nest-model.js';
import type { Program } from '../../../resolve/program.js';
import { classOfTarget, targetOfType } from '../../shared/written-names.js';
import { fieldsOf, hasDecorator, type ValidatedField } from './validated-fields.js';

/** The options of the validation pipes that a value passes. Each is set if it may be on. */
export interface Validation {
  whitelist: boolean;
  skipsMissing: boolean;
  convertsImplicitly: boolean;
}

/** A property that arrives in a request, with each way in which it is validated. */
export interface RequestField extends ValidatedField {
  validations: Validation[];
  /** Set when its class, or one that inherits it, has a parent that cannot be read, such as `PartialType(…)`. */
  hasUnseenParent: boolean;
}

const TAKES_INPUT = /^@nestjs\/(common:(Body|Query|Param)|graphql:Args|microservices:Payload|websockets:MessageBody)$/;
const VALIDATION_PIPE = '@nestjs/common:ValidationPipe';

function validationsAmong(evaluator: Evaluator, pipes: readonly Value[]): Validation[] {
  return pipes.flatMap(alternativesOf).flatMap(({ value }) => {
    const pipe = value.kind === 'external-call' ? value.callee : value;
    if (pipe.kind !== 'external' || idOf(pipe) !== VALIDATION_PIPE) return [];
    const options = (value.kind === 'external-call' && value.args[0]) || UNDEFINED;
    const read = (from: Value, key: string): Value =>
      from.kind === 'primitive' ? UNDEFINED : evaluator.member(from, key);
    const mayBeOn = (from: Value, key: string): boolean => truth(evaluator, read(from, key)) !== NEVER;
    return {
      whitelist: mayBeOn(options, 'whitelist'),
      skipsMissing: ['skipMissingProperties', 'skipUndefinedProperties', 'groups'].some((key) => mayBeOn(options, key)),
      convertsImplicitly: mayBeOn(read(options, 'transformOptions'), 'enableImplicitConversion'),
    };
  });
}

function globalPipesOf({ evaluator, root, modules }: NestApp): Value[] {
  const provided = modules
    .flatMap(({ consumers }) => consumers)
    .flatMap(({ role, token, definition, sites, host, dependencies }) => {
      if (role !== 'global-enhancer' || token.name !== 'APP_PIPE' || !definition) return [];
      const factory = evaluator.member(definition, 'useFactory');
      const args = dependencies.map(() => external('global', 'injected'));
      const made = factory.kind === 'function' ? [evaluator.call(factory, args, sites[0] ?? host.site)] : [];
      return [...made, evaluator.member(definition, 'useClass'), evaluator.member(definition, 'useValue')];
    });
  return [...provided, ...(root?.calls ?? []).flatMap(({ method, args }) => (method === 'useGlobalPipes' ? args : []))];
}

function pipesIn(decorators: readonly AppliedDecorator[]): Value[] {
  return decorators.flatMap((decorator) => (decorator.id === '@nestjs/common:UsePipes' ? decorator.args : []));
}

/** The classes that an app's handlers take through a `ValidationPipe`. */
function* inputsOf(app: NestApp): Iterable<[ClassValue, Validation[]]> {
  const { evaluator, modules } = app;
  const { program } = evaluator;
  const global = validationsAmong(evaluator, globalPipesOf(app));
  for (const type of new Set(modules.flatMap(({ consumers }) => consumers.flatMap((one) => one.class ?? [])))) {
    for (const { owner, method, kind } of handlersOf(evaluator, type)) {
      for (const node of method.value.parameters) {
        const source = decoratorsOf(evaluator, owner, node).find(({ id }) => TAKES_INPUT.test(id));
        const input = source && classOfTarget(ambientEvaluator(program), targetOfType(program, owner.file, node.type));
        if (!source || !input) continue;
        const bound = pipesIn([...inheritedDecoratorsOf(evaluator, type), ...decoratorsOf(evaluator, owner, method)]);
        const own = validationsAmong(evaluator, [...bound, ...source.args]);
        // Global pipes reach sockets and messages only in some set-ups.
        yield [input, kind === 'http' || kind === 'graphql' ? [...global, ...own] : own];
      }
    }
  }
}

function findRequestFields(program: Program): RequestField[] {
  const evaluator = ambientEvaluator(program);
  const found = new Map<unknown, RequestField>();
  const visited = new Set<string>();
  const visit = (type: ClassValue, validation: Validation): void => {
    const key = `${type.key}\n${Object.values(validation)}`;
    if (visited.size === visited.add(key).size) return;
    const { classes, base } = lineageOf(evaluator, type);
    const fields = classes.flatMap((owner) => fieldsOf(evaluator, owner));
    if (!fields.some(({ validators }) => validators.length)) return;
    const overridden = new Set<unknown>();
    for (const field of fields) {
      if (overridden.size === overridden.add(field.node.key).size) continue;
      const hasUnseenParent = base !== undefined && isOpaque(base);
      const entry = found.get(field.node) ?? { ...field, validations: [], hasUnseenParent };
      entry.validations.push(validation);
      found.set(field.node, entry);
      const isEntered = field.validators.includes('ValidateNested') && hasDecorator(field, /^class-transformer:Type$/);
      if (field.nested && isEntered) visit(field.nested, validation);
    }
  };
  for (const app of nestModelOf(program).apps) {
    for (const [input, validations] of inputsOf(app)) for (const validation of validations) visit(input, validation);
  }
  return [...found.values()];
}

/** The properties of the validated classes that handlers take, and of the classes nested in them. */
export function requestFieldsOf(program: Program): RequestField[] {
  return program.derive(findRequestFields);
}
