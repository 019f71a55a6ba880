import { ALWAYS, and, anyOf, type Condition, implies, NEVER, not, or } from '../../evaluate/condition.js';
import { labelOf, mayBeSame, reasonOf, type Token } from '../tokens.js';
import { globalExportKeys } from './declared-modules.js';
import type { Dependency, Gap, ModuleImport, NestApp, NestModule, Outcome, Provider, Supply } from './model.js';
import { BUILT_IN_TOKENS } from './packages/core.js';
import { causeOf, mayHide, mayKnowName } from './unseen-modules.js';
import { areNamesakes } from './versions.js';

/** How a module's exports come into view. */
interface View {
  when: Condition;
  route: ModuleImport[];
  global?: NestModule;
  /** Set when it is only in view if an export that could not be read names it. */
  doubt?: Gap;
}

type Views = Map<NestModule, View>;

export function exportedWhen(module: NestModule, key: string): Condition {
  const listings = module.exports.get(key);
  return listings ? anyOf(listings.map(({ when }) => when)) : NEVER;
}

/** Looks tokens up as Nest does: in the module, then in what its imports and the global modules export or re-export. */
export class Injector {
  private readonly views = new Map<NestModule, Views>();
  private readonly globalViews: Views;
  private readonly exporters = new Map<string, NestModule[]>();
  private readonly opaqueModules: Gap[];

  constructor(private readonly app: NestApp) {
    for (const module of app.modules) {
      for (const key of module.exports.keys()) {
        if (module.providers.has(key)) this.exporters.set(key, [...(this.exporters.get(key) ?? []), module]);
      }
    }
    const globals = app.modules.filter(({ global }) => global !== NEVER);
    this.globalViews = this.expand(
      globals.map((global) => [global, { when: and(global.when, global.global), route: [], global }]),
    );
    this.opaqueModules = app.modules.flatMap(({ opaque }) => opaque ?? []);
  }

  resolve(consumer: Provider, dependency: Dependency): Outcome {
    const { host } = consumer;
    const { token } = dependency;
    const needed = and(host.when, and(consumer.when, dependency.when));
    // Nest refuses a provider's own token outright, even where an import exports another provider for it.
    const asksForItself = token.key === consumer.token.key && consumer.role !== 'global-enhancer';
    const { found, supply } = asksForItself ? { found: NEVER, supply: undefined } : this.find(host, token, needed);
    if (implies(needed, found) || BUILT_IN_TOKENS.has(token.key) || dependency.optional)
      return { status: 'resolved', supply };
    if (!asksForItself && this.seesNamesake(host, token)) return { status: 'resolved', supply };
    if (token.kind === 'unknown') return { status: 'unknown', reason: reasonOf(token.value) };
    const reason = dependency.doubt ?? (asksForItself ? undefined : this.doubtAbout(host, token));
    return reason ? { status: 'unknown', reason } : { status: 'missing', when: and(needed, not(found)), supply };
  }

  private find(host: NestModule, token: Token, needed: Condition): { found: Condition; supply?: Supply } {
    let found = NEVER;
    let supply: Supply | undefined;
    const offer = (module: NestModule, view: View, visible: Condition): void => {
      for (const provider of module.providers.get(token.key) ?? []) {
        const when = and(visible, provider.when);
        if (and(when, needed) !== NEVER) supply ??= { provider, route: view.route, global: view.global };
        found = or(found, when);
      }
    };
    offer(host, { when: ALWAYS, route: [] }, ALWAYS);
    for (const views of [this.viewsFrom(host), this.globalViews]) {
      if (found === ALWAYS) break;
      const exporters = this.exporters.get(token.key) ?? [];
      // The order of the views is the order in which Nest searches.
      const inOrder =
        exporters.length > 1 ? [...views.keys()].filter((module) => module.exports.has(token.key)) : exporters;
      for (const module of inOrder) {
        const view = views.get(module);
        if (view && !view.doubt) offer(module, view, and(view.when, exportedWhen(module, token.key)));
      }
    }
    return { found, supply };
  }

  /** Whether an old Nest finds a provider that is listed, or exported, under another token of the same name. */
  private seesNamesake(host: NestModule, token: Token): boolean {
    const { behaviour } = this.app;
    if (!behaviour.keysByName) return false;
    const namesakes = (lists: Map<string, { token: Token }[]>): Token[] =>
      [...lists.values()].flatMap(([first]) =>
        first && areNamesakes(behaviour, first.token, token) ? first.token : [],
      );
    const differs = ({ key }: Token): boolean => key !== token.key;
    if (namesakes(host.providers).some(differs)) return true;
    return [...this.viewsFrom(host).keys(), ...this.globalViews.keys()].some((module) => {
      const exported = namesakes(module.exports);
      const provided = exported.length > 0 ? namesakes(module.providers) : [];
      return provided.length > 0 && [...exported, ...provided].some(differs);
    });
  }

  /** Why a token that was not found may be there after all. */
  private doubtAbout(host: NestModule, token: Token): string | undefined {
    const { evaluator, root } = this.app;
    if (token.kind === 'built-in' || token.kind === 'empty') return undefined;
    if (!root) return 'the app that uses this library may provide it';
    const hides = (gap: Gap): boolean => mayHide(evaluator, gap, token);
    const explain = (gap: Gap): string => `${gap.what} could not be read, since ${reasonOf(gap.value)}`;
    const lookalikeIn = (module: NestModule, exportedOnly: boolean): string | undefined => {
      const other = [...module.providers.values()]
        .flat()
        .find(
          (provider) =>
            provider.token.key !== token.key &&
            mayBeSame(provider.token, token) &&
            (!exportedOnly || module.exports.has(provider.token.key)),
        );
      return other && `it may be the same value as ${labelOf(other.token)}`;
    };

    const own = [...host.unreadProviders, ...(host.opaque ? [host.opaque] : [])].find(hides);
    if (own) return explain(own);
    for (const [module, view] of [...this.viewsFrom(host), ...this.globalViews]) {
      if (module.opaque && hides(module.opaque)) return explain(module.opaque);
      const isExported = module.exports.has(token.key);
      const unreadExport = module.unreadExports.find(hides);
      const unreadProvider = module.unreadProviders.find(hides);
      const gap = module.providers.has(token.key)
        ? isExported
          ? view.doubt
          : unreadExport
        : (isExported || unreadExport) && unreadProvider;
      const reason = gap ? explain(gap) : lookalikeIn(module, true);
      if (reason) return reason;
    }
    const elsewhere = this.opaqueModules.find((gap) => this.mayBeGlobalWith(gap, token));
    return elsewhere ? explain(elsewhere) : lookalikeIn(host, false);
  }

  /** Whether an unseen module, imported somewhere else, may make a token visible everywhere. */
  private mayBeGlobalWith(gap: Gap, token: Token): boolean {
    const { evaluator } = this.app;
    const cause = causeOf(evaluator, gap);
    if (cause === 'absent' || !mayHide(evaluator, gap, token)) return false;
    if (cause === 'external' && !mayKnowName(evaluator, gap, token)) return false;
    if (cause !== 'dynamic' || (token.kind !== 'class' && token.kind !== 'symbol')) return true;
    return evaluator.program.derive(globalExportKeys).has(token.key);
  }

  private viewsFrom(module: NestModule): Views {
    let views = this.views.get(module);
    if (!views) {
      views = this.expand(module.imports.map((edge) => [edge.to, { when: edge.when, route: [edge] }]));
      this.views.set(module, views);
    }
    return views;
  }

  /** Adds, depth first, every module that the given ones re-export. */
  private expand(start: [NestModule, View][]): Views {
    const views: Views = new Map();
    const pending = start.toReversed();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [module, view] = next;
      const seen = views.get(module);
      const isStronger = seen?.doubt && !view.doubt;
      if (seen && !isStronger && (view.doubt || implies(view.when, seen.when))) continue;
      views.set(module, seen && !isStronger ? { ...seen, when: or(seen.when, view.when) } : view);
      for (const edge of module.imports.toReversed()) {
        const reexported = and(edge.when, exportedWhen(module, edge.token.key));
        const doubt = reexported === NEVER ? this.mayReexport(module, edge) : undefined;
        if (reexported === NEVER && !doubt) continue;
        const when = and(view.when, doubt ? edge.when : reexported);
        pending.push([
          edge.to,
          { when, route: [...view.route, edge], global: view.global, doubt: view.doubt ?? doubt },
        ]);
      }
    }
    return views;
  }

  private mayReexport(module: NestModule, edge: ModuleImport): Gap | undefined {
    if (edge.token.kind === 'unknown' && edge.to.opaque && module.exports.size) {
      // An import that could not be read may be any of the modules that are exported without being provided.
      const exportsUnmatched = [...module.exports.keys()].some(
        (key) => !module.providers.has(key) && !module.imports.some(({ token }) => token.key === key),
      );
      if (exportsUnmatched) return edge.to.opaque;
    }
    return module.unreadExports.find((gap) => mayHide(this.app.evaluator, gap, edge.token));
  }
}
