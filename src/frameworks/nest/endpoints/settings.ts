import { lineageOf } from '../../../evaluate/classes.js';
import { implies } from '../../../evaluate/condition.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { alternativesOf, isNullish, type Single, UNDEFINED, type Value } from '../../../evaluate/value.js';
import { entriesOf } from '../../entries.js';
import type { Root } from '../model.js';
import type { Server } from './model.js';
import { joinPaths, textsOf, unreadSegment } from './paths.js';

/** What the bootstrap code says about every route of an app. */
export interface HttpSettings {
  prefix: string;
  /** Routes that go without the prefix. */
  excluded: { verb: string; path: string }[];
  /** `pathPrefix` is set for URI versioning. */
  versioning?: { pathPrefix: string | undefined; defaultVersion: Value };
}

export function httpSettingsOf(root: Root | undefined): HttpSettings {
  if (!root) return { prefix: '', excluded: [] };
  const { evaluator, calls } = root;
  const prefixing = calls.findLast(({ method }) => method === 'setGlobalPrefix');
  const versioning = calls.findLast(({ method }) => method === 'enableVersioning');
  const [prefix = ''] = textsOf(evaluator, prefixing?.args[0], 'prefix');
  const started = calls.find(({ method }) => method === 'listen' || method === 'init')?.when ?? root.when;
  return {
    prefix: !prefixing || implies(started, prefixing.when) ? prefix : unreadSegment('prefix'),
    excluded: routePatternsOf(evaluator, optionOf(evaluator, prefixing?.args[1], 'exclude')),
    versioning: versioning && versioningOf(evaluator, versioning.args[0]),
  };
}

export function optionOf(evaluator: Evaluator, options: Value | undefined, key: string): Value {
  return !options || options.kind === 'primitive' || options.kind === 'array'
    ? UNDEFINED
    : evaluator.member(options, key);
}

function versioningOf(evaluator: Evaluator, options: Value | undefined): HttpSettings['versioning'] {
  const type = optionOf(evaluator, options, 'type');
  const prefix = optionOf(evaluator, options, 'prefix');
  const isInPath = isNullish(type) || (type.kind === 'external' && type.name === 'VersioningType.URI');
  const isBare = prefix.kind === 'primitive' && prefix.value === false;
  const pathPrefix = isBare ? '' : (textsOf(evaluator, prefix, 'version')[0] ?? 'v');
  return {
    pathPrefix: isInPath ? pathPrefix : undefined,
    defaultVersion: optionOf(evaluator, options, 'defaultVersion'),
  };
}

/** The verb that a member of `RequestMethod` names. */
export function verbOf(method: Value, fallback: string): string {
  if (isNullish(method)) return fallback;
  return method.kind === 'external' ? method.name.replace('RequestMethod.', '') : unreadSegment('verb');
}

/** A list of paths and `{ path, method }` objects. */
export function routePatternsOf(evaluator: Evaluator, list: Value): HttpSettings['excluded'] {
  return entriesOf(evaluator, list).flatMap(({ value }) => {
    const isObject = value.kind === 'object';
    const verb = isObject ? verbOf(evaluator.member(value, 'method'), 'ALL') : 'ALL';
    const paths = textsOf(evaluator, isObject ? evaluator.member(value, 'path') : value, 'pattern');
    return paths.map((path) => ({ verb, path: joinPaths(path) }));
  });
}

export function platformOf({ evaluator, adapter }: Root): Server['platform'] {
  const platforms = new Set(alternativesOf(adapter).map(({ value }) => platformOfAdapter(evaluator, value)));
  const [only = 'unknown'] = platforms;
  return platforms.size === 1 ? only : 'unknown';
}

function platformOfAdapter(evaluator: Evaluator, adapter: Single): Server['platform'] {
  // The second argument can be the options instead.
  if (adapter.kind === 'primitive' || (adapter.kind === 'object' && !adapter.instanceOf)) return 'express';
  let origin = adapter.kind === 'external-call' ? adapter.callee : undefined;
  if (adapter.kind === 'object' && adapter.instanceOf) {
    const { base } = lineageOf(evaluator, adapter.instanceOf);
    origin = base?.kind === 'external' ? base : undefined;
  }
  if (origin?.package === '@nestjs/platform-fastify') return 'fastify';
  return origin?.package === '@nestjs/platform-express' ? 'express' : 'unknown';
}
