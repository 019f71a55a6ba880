import { lineageOf } from '../../evaluate/classes.js';
import { and, type Condition, NEVER, not, or } from '../../evaluate/condition.js';
import { decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { enforce } from '../../evaluate/limits.js';
import { alternativesOf, external, type ObjectValue, type Single } from '../../evaluate/value.js';
import type { Site } from '../../facts/source-file.js';
import { type Entry, possibilities } from '../entries.js';
import { isClassName, tokenOf } from '../tokens.js';
import { enhancersOf, middlewareOf } from './enhancers.js';
import type { Gap, Listing, MetadataKey, ModuleImport, NestApp, NestModule, Provider } from './model.js';
import { type ModuleMetadata, metadataOf } from './module-metadata.js';
import { classProvider, customProviders, isGlobalEnhancer, plainEntry, register } from './providers.js';
import { conventionalMetadata } from './unseen-modules.js';

const NOT_A_MODULE = /^@nestjs\/common:(Injectable|Controller|Catch)$/;

function listing({ value, when, sites }: Entry): Listing {
  return { token: tokenOf(value), when, sites };
}

/** The class behind an import or export: `X` for `{ module: X }`, and for an unseen `X.forRoot()`. */
export function moduleTypeOf(evaluator: Evaluator, value: Single): Single {
  if (value.kind === 'object') {
    const type = evaluator.member(value, 'module');
    return alternativesOf(type)[0]?.value ?? value;
  }
  if (value.kind !== 'external-call' || !value.callee.name.includes('.')) return value;
  return external(value.callee.package, value.callee.name.replace(/\.[^.]*$/, ''));
}

/** Does what Nest's scanner does: finds the modules of an app, and what each provides, builds and exports. */
export class ModuleGraph {
  private readonly instances = new Map<unknown, NestModule>();
  private readonly metadata = new Map<NestModule, ModuleMetadata>();

  constructor(private readonly app: NestApp) {}

  scan(roots: readonly Entry[], site: Site): void {
    const started = roots.map((entry) => ({ module: this.moduleFor(entry.value, site), when: entry.when }));
    // The list grows as imports are found.
    for (const module of this.app.modules) this.fill(module);
    for (const { module, when } of started) this.spread(module, when);
  }

  private moduleFor(value: Single, site: Site): NestModule {
    const identity = value.kind === 'class' || value.kind === 'external' ? tokenOf(value).key : value;
    const existing = this.instances.get(identity);
    if (existing) return existing;
    const { evaluator, modules } = this.app;
    const type = tokenOf(moduleTypeOf(this.app.evaluator, value));
    const dynamic = value.kind === 'object' ? value : undefined;
    const known = value.kind === 'external-call' ? undefined : metadataOf(evaluator, type.value, dynamic);
    const metadata = known ?? conventionalMetadata(evaluator, value, site);
    const module: NestModule = {
      name: type.name,
      type,
      dynamic,
      site: metadata.site ?? site,
      when: NEVER,
      global: metadata.global,
      globalSites: metadata.globalSites,
      imports: [],
      providers: new Map(),
      consumers: [],
      exports: new Map(),
      unreadProviders: [],
      unreadExports: [],
      opaque: known ? undefined : { value, site, what: `the module ${type.name}`, many: false },
    };
    this.instances.set(identity, module);
    this.metadata.set(module, metadata);
    enforce('listLength', modules.push(module));
    return module;
  }

  /** Works out under which conditions each module is loaded. */
  private spread(start: NestModule, when: Condition): void {
    const pending = [{ module: start, when }];
    for (const next of pending) {
      const widened = or(next.module.when, next.when);
      if (widened === next.module.when) continue;
      next.module.when = widened;
      for (const edge of next.module.imports) pending.push({ module: edge.to, when: and(widened, edge.when) });
    }
  }

  private fill(module: NestModule): void {
    const { evaluator, root } = this.app;
    const metadata = this.metadata.get(module);
    if (!metadata) return;
    const present = (list: MetadataKey): Entry[] =>
      metadata[list].filter((entry) => !this.isEmpty(module, list, entry));
    const { value: type } = module.type;

    if (module.type.kind !== 'unknown')
      register(classProvider(evaluator, module, plainEntry(type, [module.site]), 'module'));
    for (const entry of present('imports')) this.addImport(module, entry);
    for (const entry of present('providers')) this.addProvider(module, entry);
    for (const entry of present('controllers')) {
      if (entry.value.kind === 'class') module.consumers.push(classProvider(evaluator, module, entry, 'controller'));
      else if (entry.value.kind === 'unknown') this.gap(module, 'controllers', entry);
    }
    for (const entry of present('exports')) this.addExport(module, entry);
    this.addEnhancers(module);
    // Only an HTTP app configures middleware.
    if (type.kind === 'class' && (!root || root.kind === 'http')) {
      this.addOnce(module, middlewareOf(evaluator, type), 'middleware');
    }
    module.consumers = module.consumers.filter(({ when }) => when !== NEVER);
  }

  private isEmpty(module: NestModule, list: MetadataKey, entry: Entry): boolean {
    const { value } = entry;
    const inner =
      value.kind === 'object' && value.slots.has('provide') ? this.app.evaluator.member(value, 'provide') : value;
    if (inner.kind !== 'primitive' || tokenOf(inner).kind !== 'empty') return false;
    const rejected = listing({ ...entry, value: inner });
    this.app.rejections.push({ kind: 'empty-entry', module, list, entry: rejected, when: entry.when });
    return true;
  }

  private gap(module: NestModule, list: MetadataKey, { value, sites, many }: Entry): Gap {
    const gap = { value, site: sites[0] ?? module.site, what: `an entry in the ${list} of ${module.name}`, many };
    this.app.gaps.push(gap);
    return gap;
  }

  private addImport(from: NestModule, entry: Entry): void {
    const { evaluator, behaviour, rejections } = this.app;
    const { value } = entry;
    if (value.kind === 'class' && behaviour.refusesProvidersAsImports) {
      const decorators = lineageOf(evaluator, value).classes.flatMap((owner) => decoratorsOf(evaluator, owner));
      const decorator = decorators.map(({ id }) => NOT_A_MODULE.exec(id)?.[1]).find(Boolean);
      if (decorator) {
        rejections.push({ kind: 'not-a-module', module: from, entry: listing(entry), decorator, when: entry.when });
        return;
      }
    }
    const to = this.moduleFor(value, entry.sites[0] ?? from.site);
    if (to.opaque && value.kind === 'unknown') to.opaque = this.gap(from, 'imports', entry);
    const edge: ModuleImport = { ...listing(entry), token: to.type, from, to, forwardRef: entry.forwardRef };
    from.imports.push(edge);
    if (to !== this.app.modules[0] && !isAncestor(to, from)) to.loadedBy ??= edge;
  }

  private addProvider(module: NestModule, entry: Entry): void {
    const { evaluator } = this.app;
    const { value } = entry;
    if (value.kind === 'object' && value.slots.has('provide')) {
      this.addCustomProvider(module, entry, value);
      return;
    }
    // A name from a package or an absent file is taken for a class when it is written like one.
    const isNamed = value.kind === 'external' || (value.kind === 'unknown' && value.cause === 'absent');
    if (value.kind === 'class' || (isNamed && !entry.many && isClassName(value.name ?? ''))) {
      register(classProvider(evaluator, module, entry, 'provider'));
    } else module.unreadProviders.push(this.gap(module, 'providers', entry));
  }

  private addCustomProvider(module: NestModule, entry: Entry, definition: ObjectValue): void {
    const { evaluator } = this.app;
    // Nest skips a provider whose class is undefined, but then looks for each global enhancer that it has noted.
    const built = evaluator.member(definition, 'useClass');
    if (built.kind === 'primitive' && built.early && isGlobalEnhancer(evaluator.member(definition, 'provide'))) {
      this.isEmpty(module, 'providers', { ...entry, value: built });
    }
    for (const provider of customProviders(evaluator, module, entry, definition)) {
      register(provider);
      const { kind, value } = provider.token;
      if (kind === 'unknown') module.unreadProviders.push(this.gap(module, 'providers', { ...entry, value }));
    }
  }

  private addExport(module: NestModule, entry: Entry): void {
    const { value, sites, when } = entry;
    const isProvider = value.kind === 'object' && value.slots.has('provide');
    const named = isProvider ? this.app.evaluator.member(value, 'provide') : moduleTypeOf(this.app.evaluator, value);
    for (const exported of possibilities(this.app.evaluator, named, sites, when)) {
      const listed = listing(exported);
      module.exports.set(listed.token.key, [...(module.exports.get(listed.token.key) ?? []), listed]);
      const isProviderObject = listed.token.kind === 'external' && !isClassName(listed.token.name);
      if (listed.token.kind === 'unknown' || isProviderObject) {
        module.unreadExports.push(this.gap(module, 'exports', { ...exported, many: entry.many }));
      }
    }
  }

  private addEnhancers(module: NestModule): void {
    const { evaluator, behaviour, rejections } = this.app;
    for (const user of [...module.consumers]) {
      if (!user.class || (user.role !== 'controller' && user.role !== 'provider')) continue;
      if (user.definition && !behaviour.checksCustomProviders) continue;
      const entries = enhancersOf(evaluator, user.class).map((entry) => ({
        ...entry,
        when: and(entry.when, user.when),
      }));
      for (const entry of entries) {
        if (entry.value.kind !== 'primitive' || !entry.value.early) continue;
        rejections.push({ kind: 'undefined-enhancer', user, entry: listing(entry), when: entry.when });
      }
      this.addOnce(module, entries, 'enhancer', user);
    }
  }

  /** A module builds each enhancer or middleware class once, however often it is named. */
  private addOnce(
    module: NestModule,
    entries: readonly Entry[],
    role: 'enhancer' | 'middleware',
    usedBy?: Provider,
  ): void {
    for (const entry of entries) {
      if (entry.value.kind !== 'class' && entry.value.kind !== 'external') continue;
      const { key } = tokenOf(entry.value);
      let when = entry.when;
      for (const other of module.consumers)
        if (other.role === role && other.token.key === key) when = and(when, not(other.when));
      if (when !== NEVER)
        module.consumers.push({ ...classProvider(this.app.evaluator, module, { ...entry, when }, role), usedBy });
    }
  }
}

function isAncestor(candidate: NestModule, module: NestModule): boolean {
  return module === candidate || loadRoute(module).some(({ from }) => from === candidate);
}

/** The imports that lead from the root to a module. */
export function loadRoute(module: NestModule): ModuleImport[] {
  const route: ModuleImport[] = [];
  for (let edge = module.loadedBy; edge; edge = edge.from.loadedBy) route.push(edge);
  return route.reverse();
}
