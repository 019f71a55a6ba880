import type { ClassValue } from '../../evaluate/value.js';
import {
  type Child,
  childrenIn,
  type Directive,
  directiveOf,
  possibleChildren,
  scopeOf,
  type TemplateScope,
} from './directives.js';
import type { AngularEvaluator } from './evaluation.js';
import { type Listing, moduleListsOf } from './listing.js';

/** The directives that may be above one, or `any` when code creates it or one of them, or a scope cannot be read. */
export type Ancestors = ReadonlySet<Directive> | 'any';

function addTo<K, V>(sets: Map<K, Set<V>>, key: K, value: V): void {
  sets.set(key, (sets.get(key) ?? new Set<V>()).add(value));
}

/** Which directives of one app may render which. Templates in files of their own are not read. */
export class Views {
  readonly all = new Set<Directive>();
  private readonly modules = new Set<ClassValue>();
  private readonly declaredIn = new Map<Directive, ClassValue>();
  private readonly children = new Map<Directive, Child[]>();
  private readonly hosts = new Map<Child[], Set<Directive>>();
  private readonly listedIn = new Map<Directive, Set<Child[]>>();
  /** For a routed component, the components whose views hold its outlet. */
  private readonly outlets = new Map<Directive, Set<Directive>>();
  private readonly opened = new Set<Directive>();
  private readonly ancestors = { routed: new Map<Directive, Ancestors>(), rendered: new Map<Directive, Ancestors>() };

  constructor(private readonly evaluator: AngularEvaluator) {}

  /** Learns which components the NgModules of an injector declare. */
  load({ imported }: Listing): void {
    for (const module of imported) {
      if (this.modules.has(module)) continue;
      this.modules.add(module);
      for (const { value } of this.evaluator.once(moduleListsOf, module).declarations) {
        const directive = value.kind === 'class' && directiveOf(this.evaluator, value);
        if (directive) this.declaredIn.set(directive, module);
      }
    }
  }

  childrenOf(host: Directive): Child[] {
    const known = this.children.get(host);
    if (known) return known;
    this.all.add(host);
    const scope = this.scopeOf(host);
    const children =
      host.template === undefined
        ? this.evaluator.once(possibleChildren, scope)
        : host.template
          ? childrenIn(host.template, scope)
          : [];
    this.children.set(host, children);
    if (!this.hosts.has(children)) for (const { directive } of children) addTo(this.listedIn, directive, children);
    addTo(this.hosts, children, host);
    return children;
  }

  route(component: Directive, parent: Directive): void {
    addTo(this.outlets, component, parent);
  }

  open(component: Directive): void {
    this.opened.add(component);
  }

  /** Those that may share its element. */
  beside(directive: Directive): Set<Directive> {
    const lists = [...(this.listedIn.get(directive) ?? [])];
    const others = lists.flatMap((children) => children.map((child) => child.directive));
    return new Set(others.filter((other) => other !== directive));
  }

  /** The components whose templates may use it. */
  hostsOf(directive: Directive): Directive[] {
    return [...(this.listedIn.get(directive) ?? [])].flatMap((children) => [...(this.hosts.get(children) ?? [])]);
  }

  /** A routed component's place in templates, if it has one too, does not help it under its outlet. */
  above(directive: Directive, how: 'routed' | 'rendered'): Ancestors {
    const found = this.ancestors[how].get(directive) ?? this.findAbove(directive, how);
    this.ancestors[how].set(directive, found);
    return found;
  }

  private scopeOf(host: Directive): TemplateScope {
    return this.evaluator.once(scopeOf, this.declaredIn.get(host) ?? host.type);
  }

  private findAbove(start: Directive, how: 'routed' | 'rendered'): Ancestors {
    const above = new Set<Directive>();
    const climbed = new Set([start]);
    const lists = new Set<Child[]>();
    const aroundOutlets = new Set<Directive>();
    const climb = (parent: Directive): void => {
      above.add(parent);
      climbed.add(parent);
    };
    for (const current of climbed) {
      const isStart = current === start;
      if (!isStart && (this.opened.has(current) || this.scopeOf(current).open)) return 'any';
      for (const parent of isStart && how === 'rendered' ? [] : (this.outlets.get(current) ?? [])) {
        climb(parent);
        aroundOutlets.add(parent);
      }
      for (const children of isStart && how === 'routed' ? [] : (this.listedIn.get(current) ?? [])) {
        if (lists.has(children)) continue;
        lists.add(children);
        // Anything in the same template may enclose it.
        for (const { directive } of children) if (directive !== start) above.add(directive);
        for (const host of this.hosts.get(children) ?? []) climb(host);
      }
    }
    // An outlet may be anywhere in its component's view, however deep.
    const entered = new Set<Child[]>();
    for (const current of aroundOutlets) {
      const children = this.childrenOf(current);
      if (!entered.has(children)) for (const { directive } of children) aroundOutlets.add(directive);
      entered.add(children);
      if (current !== start) above.add(current);
    }
    return above;
  }
}
