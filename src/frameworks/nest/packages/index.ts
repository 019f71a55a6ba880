import type { Library } from '../../../evaluate/evaluator.js';
import { idOf, type Native, type ObjectValue, type Value } from '../../../evaluate/value.js';
import { bull, bullShared } from './bull.js';
import { bullmq } from './bullmq.js';
import { cacheManager } from './cache-manager.js';
import { common } from './common.js';
import { config } from './config.js';
import { core } from './core.js';
import { cqrs } from './cqrs.js';
import { type ClassDescription, type KnownPackage, metadataObject } from './describe.js';
import { jwt } from './jwt.js';
import { passport } from './passport.js';
import { nestTypeorm, typeorm } from './typeorm.js';

export const KNOWN_PACKAGES: readonly KnownPackage[] = [
  bull,
  bullShared,
  bullmq,
  cacheManager,
  common,
  config,
  core,
  cqrs,
  jwt,
  passport,
  nestTypeorm,
  typeorm,
];

function byId<T>(part: (known: KnownPackage) => Record<string, T> | undefined): Map<string, T> {
  return new Map(
    KNOWN_PACKAGES.flatMap((known) =>
      Object.entries(part(known) ?? {}).map(([name, entry]): [string, T] => [`${known.name}:${name}`, entry]),
    ),
  );
}

const constants = byId((known) => known.constants);
const functions = byId((known) => known.functions);
const injectors = byId((known) => known.injectors);
const modules = byId((known) => known.modules);
const classes = byId((known) => known.classes);

export const NEST_LIBRARY: Library = {
  constant: (id) => constants.get(id),
  behaviour: (id) => functions.get(id),
};

export function injectorFor(decoratorId: string): Native | undefined {
  return injectors.get(decoratorId);
}

export function describedModule(type: Value): ObjectValue | undefined {
  const description = type.kind === 'external' ? modules.get(idOf(type)) : undefined;
  return description && metadataObject(description);
}

export function describedClass(type: Value): ClassDescription | undefined {
  if (type.kind === 'external-call') return classes.get(`${idOf(type.callee)}()`);
  if (type.kind !== 'external') return undefined;
  return type.package === 'global' || modules.has(idOf(type)) ? {} : classes.get(idOf(type));
}
