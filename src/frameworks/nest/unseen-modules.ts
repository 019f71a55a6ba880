import { NEVER } from '../../evaluate/condition.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { propertiesOf } from '../../evaluate/members.js';
import {
  alternativesOf,
  array,
  CAUSES,
  type Cause,
  item,
  object,
  primitive,
  type Single,
  textOf,
  UNDEFINED,
  type Value,
} from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { entriesOf } from '../entries.js';
import { isClassName, type Token, tokenOf } from '../tokens.js';
import type { Gap } from './model.js';
import type { ModuleMetadata } from './module-metadata.js';
import { plainEntry } from './providers.js';

/** The keys of `*Async` options that say what a module needs, rather than hand it something to provide. */
const CONSUMING_KEYS = new Set(['imports', 'inject', 'useFactory', 'useExisting']);

const SOURCE_PATTERN = /\*.*[jt]s\W?$/;

function asyncOptionsOf(value: Value): Extract<Value, { kind: 'object' }> | undefined {
  if (value.kind !== 'external-call' || !/Async$/.test(value.callee.name)) return undefined;
  return value.args.find((arg) => arg.kind === 'object');
}

/** What can be said of a module that nobody described: by convention, `*Async` options are wired as they read. */
export function conventionalMetadata(evaluator: Evaluator, value: Single, site: Site): ModuleMetadata {
  const metadata: ModuleMetadata = {
    imports: [],
    providers: [],
    controllers: [],
    exports: [],
    global: NEVER,
    globalSites: [],
  };
  const options = asyncOptionsOf(value);
  if (!options || value.kind !== 'external-call') return metadata;
  metadata.imports = entriesOf(evaluator, evaluator.member(options, 'imports'), [site]);
  const factory = options.slots.get('useFactory')?.value;
  const existing = options.slots.get('useExisting');
  const inject = factory
    ? evaluator.member(options, 'inject')
    : existing && array([item(existing.value, existing.site ?? site)]);
  if (inject) {
    const provide = primitive(`${value.callee.name} options`);
    metadata.providers.push(plainEntry(object({ provide, useFactory: factory ?? primitive(true), inject }), [site]));
  }
  return metadata;
}

interface Contents {
  /** The keys of the repository's classes and symbols that it can reach. */
  keys: Set<string>;
  cause: Cause;
  /** Whether it is given a pattern of source files, from which it can take any class. */
  loadsFiles?: true;
}

/** A package's object, such as another framework's container, can give back whatever any code has put in it. */
function comesFromInstance(start: Single): boolean {
  let source: Value | undefined = start;
  while (source?.kind === 'unknown') source = source.holds[0];
  return source !== start && source?.kind === 'external-call' && source.constructs;
}

/** Everything that was handed to unseen code to make a value. */
function findContents(evaluator: Evaluator, start: Single): Contents {
  const contents: Contents = { keys: new Set(), cause: comesFromInstance(start) ? 'dynamic' : 'external' };
  const seen = new Set<Value>([start]);
  const consuming = asyncOptionsOf(start);
  for (const value of seen) {
    if (value.kind === 'class' || value.kind === 'symbol') contents.keys.add(tokenOf(value).key);
    if (value.kind === 'primitive' && value.namedAfter) contents.keys.add(`class:${value.namedAfter}`);
    if (SOURCE_PATTERN.test(textOf(value) ?? '')) contents.loadsFiles = true;
    // An unreadable option, such as a port or a path, does not make a package able to provide the repository's classes.
    const counts =
      value.kind === 'unknown' && (value === start || (value.cause === 'unreadable' && start.kind === 'unknown'));
    if (counts && CAUSES.indexOf(value.cause) > CAUSES.indexOf(contents.cause)) contents.cause = value.cause;
    for (const part of partsOf(evaluator, value, value === consuming)) seen.add(part);
  }
  return contents;
}

function partsOf(evaluator: Evaluator, value: Value, skipsConsuming: boolean): readonly Value[] {
  switch (value.kind) {
    case 'choice':
      return alternativesOf(value).map((alternative) => alternative.value);
    case 'array':
      return value.items.map((entry) => entry.value);
    case 'unknown':
      return value.holds;
    case 'external-call':
      return value.args;
    case 'object':
    case 'namespace': {
      const parts: Value[] = [];
      evaluator.guarded(undefined, () => {
        const { slots, rest = UNDEFINED } = propertiesOf(evaluator, value);
        for (const [key, slot] of slots) if (!skipsConsuming || !CONSUMING_KEYS.has(key)) parts.push(slot.value);
        parts.push(rest);
        return UNDEFINED;
      });
      return parts;
    }
    case 'class':
      // A module names its providers in its decorator, and an entity its custom repository.
      return decoratorsOf(evaluator, value).flatMap(({ args }) => args);
    case 'function':
      return value.node.parameters.length ? [] : [evaluator.memo(resultOf, value)];
    default:
      return [];
  }
}

function resultOf(evaluator: Evaluator, fn: Extract<Value, { kind: 'function' }>): Value {
  return evaluator.call(fn, [], { file: fn.scope.file, span: fn.node });
}

export function causeOf(evaluator: Evaluator, gap: Gap): Cause {
  if (gap.value.kind === 'object' && gap.value.rest) return gap.value.rest.cause;
  return evaluator.memo(findContents, gap.value).cause;
}

/** Whether something that could not be read may be, or provide, a token. */
export function mayHide(evaluator: Evaluator, gap: Gap, token: Token): boolean {
  const { value } = gap;
  if (token.kind === 'built-in' || token.kind === 'empty') return false;
  if (value.kind === 'unknown' && value.prefix !== undefined) {
    if (token.kind === 'text') return token.name.startsWith(value.prefix) && token.name.endsWith(value.suffix ?? '');
    return token.kind === 'external' && !isClassName(token.name);
  }
  if (token.kind !== 'class' && token.kind !== 'symbol') return true;
  // Any package can make a registered symbol.
  if (token.key.startsWith('symbol:Symbol.for(')) return true;
  return causeOf(evaluator, gap) !== 'external' || evaluator.memo(findContents, value).keys.has(token.key);
}

/** A token such as an entity's repository is named after a class, which a package must be handed to provide it. */
export function mayKnowName(evaluator: Evaluator, gap: Gap, { value }: Token): boolean {
  if (value.kind !== 'primitive' || !value.namedAfter || !/(Repository|Model)$/.test(String(value.value))) return true;
  const { keys, loadsFiles } = evaluator.memo(findContents, gap.value);
  return loadsFiles ?? keys.has(`class:${value.namedAfter}`);
}
