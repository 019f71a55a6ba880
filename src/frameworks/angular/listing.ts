import { ALWAYS } from '../../evaluate/condition.js';
import {
  array,
  type ClassValue,
  isNullish,
  isOpaque,
  item,
  type ObjectValue,
  unknown,
  type Value,
} from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { type Entry, possibilities } from '../entries.js';
import { reasonOf } from '../tokens.js';
import { classConsumer, metadataOf } from './classes.js';
import { type AngularEvaluator, MAX_ENTRIES, TOO_MANY_ENTRIES } from './evaluation.js';
import { addKnownEntry, mayProvideAnything } from './known-providers.js';
import { CERTAIN, type Certainty, POSSIBLE, type Provider, type Start } from './model.js';
import { recipeOf } from './recipes.js';
import { angularToken, handedOver, isUnread } from './tokens.js';

const MAX_NESTING = 200;

/** What one injector is given, gathered from provider lists and from the NgModules that they lead to. */
export class Listing {
  /** By token key, those that can take effect: the last one, or several that are multi or conditional. */
  readonly providers = new Map<string, Provider[]>();
  /** The keys of tokens that were handed to a package, which may provide them. */
  readonly handed = new Set<string>();
  /** NgModules and standalone directives. */
  readonly imported = new Set<ClassValue>();
  readonly starts: Start[] = [];
  readonly routes: { entry: Entry; certainty: Certainty }[] = [];
  /** Why an entry could provide any token at all. */
  unread: string | undefined;
  /** Why an entry could provide any token that the repository does not declare. */
  foreign: string | undefined;
  usesClassInterceptors = false;
  /** How many imports lie between the injector and the list being read. */
  depth = 0;
  private size = 0;

  constructor(readonly evaluator: AngularEvaluator) {}

  /** `outer` is the entry that brought these here. */
  addAll(entries: readonly Entry[], outer?: Entry): this {
    for (const entry of entries) {
      if (++this.size > MAX_ENTRIES) {
        this.addOpaque({ ...entry, value: unknown('unreadable', TOO_MANY_ENTRIES) });
        break;
      }
      this.add(within(entry, outer));
    }
    return this;
  }

  importAll(entries: readonly Entry[], outer?: Entry): this {
    for (const entry of entries) this.import(within(entry, outer));
    return this;
  }

  provide(provider: Provider): void {
    const earlier = provider.multi || provider.conditional ? this.providers.get(provider.token.key) : undefined;
    this.providers.set(provider.token.key, [...(earlier ?? []), provider]);
  }

  start(consumer: Start['consumer'], { sites, when }: Entry, optional = false): void {
    this.starts.push({ consumer, sites, certainty: when === ALWAYS ? CERTAIN : POSSIBLE, optional });
  }

  /** Allows for an entry that comes from a package, or cannot be read. */
  addOpaque({ value, sites }: Pick<Entry, 'value' | 'sites'>): void {
    if (isUnread(value)) {
      const reason = reasonOf(value);
      this.unread ??= reason;
      if (sites[0]) this.evaluator.gaps.push({ site: sites[0], what: 'read these providers or imports', reason });
    }
    this.foreign ??= mayProvideAnything(value);
    for (const held of value.kind === 'external' ? [] : handedOver(value)) {
      if (held.kind === 'choice' || held.kind === 'array' || held.kind === 'object') continue;
      const { key } = angularToken(held);
      if (this.handed.has(key)) continue;
      this.handed.add(key);
      const module = held.kind === 'class' && metadataOf(this.evaluator, held, ['NgModule']);
      if (module) this.addOpaque({ value: array([item(module.options)]), sites });
    }
  }

  private add(entry: Entry): void {
    const { evaluator } = this;
    const { value, sites, when } = entry;
    const conditional = when !== ALWAYS;
    if (value.kind === 'class') {
      this.provide({ token: angularToken(value), consumer: classConsumer(evaluator, value), sites, conditional });
    } else if (value.kind === 'object') {
      const provided = evaluator.once(readProviders, value);
      for (const provider of provided) {
        // A token that cannot be read could be any.
        if (provider.token.kind === 'unknown') this.addOpaque({ value: provider.token.value, sites });
        this.provide({ ...provider, sites, conditional: conditional || provided.length > 1 });
      }
      addKnownEntry(this, entry);
    } else if (isOpaque(value) && !addKnownEntry(this, entry)) {
      if (value.kind === 'external') this.provide({ token: angularToken(value), sites, conditional });
      if (value.kind !== 'external' || !/[a-z](Pipe|Service)$/.test(value.name)) this.addOpaque(entry);
    }
  }

  private import(entry: Entry): void {
    const { evaluator } = this;
    const { value } = entry;
    if (value.kind === 'class') this.importClass(value, entry);
    else if (value.kind === 'object' && this.depth < MAX_NESTING) {
      const module = evaluator.listIn(value, 'ngModule').filter((inner) => inner.value.kind !== 'object');
      this.importAll(module, entry).addAll(evaluator.listIn(value, 'providers'), entry);
    } else if (isOpaque(value) && !addKnownEntry(this, entry)) this.addOpaque(entry);
  }

  private importClass(type: ClassValue, entry: Entry): void {
    const { evaluator } = this;
    if (this.imported.has(type)) return;
    this.imported.add(type);
    if (this.depth >= MAX_NESTING) {
      this.unread ??= `its imports are nested more than ${MAX_NESTING} deep`;
      return;
    }
    if (!metadataOf(evaluator, type)) {
      this.addOpaque({ ...entry, value: unknown('dynamic', `${type.name} has no Angular decorator that can be read`) });
    }
    const lists = evaluator.once(moduleListsOf, type);
    this.depth++;
    this.importAll(lists.imports, entry).importAll(lists.exports, entry);
    this.depth--;
    if (!lists.isModule) return;
    const consumer = classConsumer(evaluator, type);
    this.provide({ token: angularToken(type), consumer, sites: entry.sites });
    this.start(consumer, entry);
    this.addAll(lists.providers, entry);
  }
}

function within(entry: Entry, outer: Entry | undefined): Entry {
  if (!outer) return entry;
  // Only whether an entry is conditional matters here, and one test is cheaper than their conjunction.
  return { ...entry, sites: [...entry.sites, ...outer.sites], when: entry.when === ALWAYS ? outer.when : entry.when };
}

export type ModuleLists = Record<'imports' | 'exports' | 'providers' | 'declarations', Entry[]> & { isModule: boolean };

/** The lists of an NgModule, or the imports of a standalone component. */
export function moduleListsOf(evaluator: AngularEvaluator, type: ClassValue): ModuleLists {
  const metadata = metadataOf(evaluator, type, ['NgModule', 'Component']);
  const isModule = metadata?.kind === 'NgModule';
  const list = (key: string): Entry[] =>
    metadata && (isModule || key === 'imports') ? listedIn(evaluator, metadata.options, key, metadata.site) : [];
  return {
    isModule,
    imports: list('imports'),
    exports: list('exports'),
    providers: list('providers'),
    declarations: list('declarations'),
  };
}

/** `fallback` places only the entries that have no place of their own. */
export function listedIn(evaluator: AngularEvaluator, options: Value, key: string, fallback: Site): Entry[] {
  return evaluator.listIn(options, key).map((entry) => (entry.sites.length ? entry : { ...entry, sites: [fallback] }));
}

function readProviders(evaluator: AngularEvaluator, definition: ObjectValue): Omit<Provider, 'sites'>[] {
  const multi = evaluator.property(definition, 'multi');
  return possibilities(evaluator, evaluator.property(definition, 'provide'), [])
    .filter(({ value }) => !isNullish(value))
    .map(({ value }) => {
      const token = angularToken(value);
      const consumer = definition.site && recipeOf(evaluator, definition, token, definition.site);
      return { token, consumer, multi: multi.kind !== 'primitive' || Boolean(multi.value) };
    });
}
