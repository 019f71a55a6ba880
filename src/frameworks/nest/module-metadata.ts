import { lineageOf } from '../../evaluate/classes.js';
import { ALWAYS, and, anyOf, type Condition, NEVER, not } from '../../evaluate/condition.js';
import { type AppliedDecorator, decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { truth } from '../../evaluate/operators.js';
import {
  alternativesOf,
  type ClassValue,
  derived,
  isOpaque,
  type ObjectValue,
  type Single,
  textOf,
  unknown,
  type Value,
} from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { type Entry, entriesOf } from '../entries.js';
import type { MetadataKey } from './model.js';
import { describedModule } from './packages/index.js';

const KEYS: readonly MetadataKey[] = ['imports', 'providers', 'controllers', 'exports'];

export interface ModuleMetadata extends Record<MetadataKey, Entry[]> {
  global: Condition;
  globalSites: Site[];
  site?: Site;
}

function emptyMetadata(): ModuleMetadata {
  return { imports: [], providers: [], controllers: [], exports: [], global: NEVER, globalSites: [] };
}

/** The static metadata of a module's class, followed by that of the dynamic module. Undefined for an unseen class. */
export function metadataOf(evaluator: Evaluator, type: Single, dynamic?: ObjectValue): ModuleMetadata | undefined {
  const described = describedModule(type);
  if (type.kind !== 'class' && !described) return undefined;
  const metadata = emptyMetadata();
  if (type.kind === 'class') append(metadata, evaluator.memo(readClass, type));
  if (described) append(metadata, readObject(evaluator, described));
  if (dynamic) append(metadata, readObject(evaluator, dynamic));
  return metadata;
}

function append(target: ModuleMetadata, source: ModuleMetadata): void {
  for (const key of KEYS) target[key] = [...target[key], ...source[key]];
  target.global = anyOf([target.global, source.global]);
  target.globalSites.push(...source.globalSites);
  target.site ??= source.site;
}

function listOf(evaluator: Evaluator, source: Value, key: MetadataKey, fallback?: Site, within = ALWAYS): Entry[] {
  const site = (source.kind === 'object' ? (source.slots.get(key)?.site ?? source.site) : undefined) ?? fallback;
  return entriesOf(evaluator, evaluator.member(source, key), site ? [site] : [], within);
}

function readObject(evaluator: Evaluator, source: ObjectValue): ModuleMetadata {
  const metadata = emptyMetadata();
  for (const key of KEYS) metadata[key] = listOf(evaluator, source, key);
  // A module that may be global counts as global: doubt must not become an error.
  metadata.global = truth(evaluator, evaluator.member(source, 'global')) === NEVER ? NEVER : ALWAYS;
  const site = source.slots.get('global')?.site;
  if (site) metadata.globalSites.push(site);
  return metadata;
}

function readClass(evaluator: Evaluator, type: ClassValue): ModuleMetadata {
  const metadata = emptyMetadata();
  const { classes, base } = lineageOf(evaluator, type);
  const decorators = classes.flatMap((owner) => decoratorsOf(evaluator, owner));
  const declared = decorators.filter(({ id }) => id === '@nestjs/common:Module');
  // A decorator of the repository that cannot be followed may end in `Global()`.
  const globals = decorators.filter(
    ({ id, opaque }) => id === '@nestjs/common:Global' || opaque?.cause === 'unreadable',
  );
  metadata.site = declared[0]?.site ?? { file: type.file, span: type.node };
  metadata.global = anyOf(globals.map(({ when }) => when));
  metadata.globalSites = globals.map(({ site }) => site);

  const inherited = base?.kind === 'external' ? describedModule(base) : undefined;
  for (const key of KEYS) {
    // Each key comes from the nearest decorator that has it.
    let open = ALWAYS;
    for (const { args, when, site } of declared) {
      for (const source of args[0] ? alternativesOf(args[0]) : []) {
        const { value } = source;
        const has = value.kind !== 'object' || value.rest ? ALWAYS : (value.slots.get(key)?.when ?? NEVER);
        const applies = and(and(open, when), and(source.when, has));
        if (applies === NEVER) continue;
        metadata[key].push(...listOf(evaluator, value, key, site, applies));
        open = and(open, not(applies));
      }
    }
    const parent = inherited ?? (base && isOpaque(base) ? derived([base]) : undefined);
    if (parent && open !== NEVER) metadata[key].push(...listOf(evaluator, parent, key, metadata.site, open));
    const unseen = decorators.flatMap((decorator) => unseenMetadata(decorator, key, !declared.length) ?? []);
    for (const value of unseen) metadata[key].push(...entriesOf(evaluator, value, [metadata.site]));
  }
  return metadata;
}

/** What stands for the metadata that a decorator other than `@Module` may define. */
function unseenMetadata(
  decorator: AppliedDecorator,
  list: MetadataKey,
  lacksModuleDecorator: boolean,
): Value | undefined {
  const { id, opaque } = decorator;
  if (id === 'global:Reflect.defineMetadata') {
    const [key] = decorator.args;
    const name = textOf(key);
    const harmless = key?.kind === 'symbol' || (name !== undefined && name !== list);
    return harmless ? undefined : unknown('dynamic', 'a decorator writes the metadata itself');
  }
  if (!lacksModuleDecorator || id.startsWith('@nestjs/common:')) return undefined;
  return opaque ?? unknown('external', `its decorator comes from ${id.split(':')[0]}`, decorator.args);
}
