import type { ClassValue } from '../evaluate/value.js';
import type { Place, SourceFile } from '../facts/source-file.js';
import { ambientEvaluator } from '../frameworks/nest/declared-modules.js';
import type { Program } from '../resolve/program.js';
import { valueDeclaration } from '../resolve/symbols.js';
import { classSupplied } from './bindings.js';
import { type Callable, callableOf, callablesIn, type Frame, frameKey } from './callables.js';
import { topLevelClass } from './class-refs.js';
import { ancestry, classesNamedAfter, implementationsOf } from './hierarchy.js';
import { type Holder, holderOf, holderOfMade, holderOfType } from './holders.js';
import { Locals, type Reference } from './references.js';
import { type CallSite, summaryOf } from './summary.js';
import { namedType } from './types.js';

/** How a callee was found. `name-prefix` is a guess. */
export type Via = 'binding' | 'class-name' | 'type' | 'implementation' | 'name-prefix' | 'this' | 'super' | 'function';

export interface Callee extends Frame {
  via: Via;
  /** The providers that bind the receiver. */
  boundAt?: readonly Place[];
}

export interface Edge {
  from: Frame;
  site: CallSite;
  to: Callee;
}

type Receiver = Pick<Callee, 'via' | 'boundAt'> & { type: ClassValue };

/** Built-in types, which no class of the repository stands for by its name alone. */
const BUILT_IN =
  /^(Map|Set|Array|Object|String|Number|Date|Promise|Record|Function|Error|Request|Response|File|Storage|Document|Window|Event|Console|Worker|Cache|Node|Element)$/;

export function callGraphOf(program: Program): CallGraph {
  return program.derive(newCallGraph);
}

function newCallGraph(program: Program): CallGraph {
  return new CallGraph(program);
}

/** Resolves calls when they are asked for, and reads only the function bodies that this takes. */
export class CallGraph {
  private readonly edges = new Map<string, Edge[]>();
  private readonly holders = new Map<string, Holder | undefined>();

  constructor(readonly program: Program) {}

  callablesIn(file: SourceFile): Callable[] {
    return callablesIn(ambientEvaluator(this.program), file);
  }

  edgesFrom(from: Frame): Edge[] {
    const key = frameKey(from);
    let edges = this.edges.get(key);
    if (!edges) {
      const { file, node } = from.callable;
      edges = summaryOf(file, node).calls.flatMap((site) =>
        this.resolve(from, site.callee).map((to) => ({ from, site, to })),
      );
      this.edges.set(key, edges);
    }
    return edges;
  }

  /** There are several callees only where the injector binds several classes, in different apps or under a condition. */
  resolve(from: Frame, reference: Reference): Callee[] {
    const { root, path } = reference;
    const { callable, self } = from;
    const name = path.at(-1);
    const named = root.kind === 'name' ? this.named(callable.file, [root.name, ...path]) : undefined;
    if (named) return [named];
    if (name === undefined) return [];
    if (path.length === 1 && (root.kind === 'this' || root.kind === 'super')) {
      return self ? this.own(from, self, root.kind, name) : [];
    }
    const receivers = this.holdersOf(from, reference).flatMap((holder) => this.receiversIn(holder, name, self));
    return receivers.flatMap(({ type, ...how }) => {
      const method = this.methodOf(type, name, false);
      return method && method.node.body !== undefined ? [{ callable: method, self: type, ...how }] : [];
    });
  }

  /** What is known of the object on which a reference's last name is read. */
  holdersOf(from: Frame, { root, path }: Reference): Holder[] {
    const { program } = this;
    const { file } = from.callable;
    let names = path.slice(0, -1);
    let first: Holder | undefined;
    if (root.kind === 'this' && from.self && names[0] !== undefined) {
      first = this.holder(from.self, names[0]) ?? holderOfType(undefined);
      if (!first.type && !first.bindings.length) first = this.namesake(file, names[0]);
      names = names.slice(1);
    } else if (root.kind === 'typed') first = holderOfType(namedType(program, file, root.type));
    else if (root.kind === 'made') first = holderOfMade(program, file, { root, path: [] });
    else if (root.kind === 'name') {
      const found = program.symbols.lookUpPath(file, [root.name, ...names]);
      const declaration = found?.target.kind === 'declared' ? valueDeclaration(found.target.declarations) : undefined;
      if (found?.target.kind !== 'declared' || declaration?.kind !== 'variable') return [];
      const made = holderOfMade(program, found.target.file, new Locals().referenceOf(declaration.initializer));
      first = made ?? holderOfType(namedType(program, found.target.file, declaration.type));
      names = found.rest;
    }
    return names.reduce(
      (holders, name) =>
        holders
          .flatMap((holder) => this.receiversIn(holder, name, from.self))
          .flatMap(({ type, via }) => (via === 'name-prefix' ? [] : (this.holder(type, name) ?? []))),
      first ? [first] : [],
    );
  }

  methodOf(type: ClassValue, name: string, isStatic: boolean): Callable | undefined {
    for (const owner of ancestry(this.program, type)) {
      const member = owner.node.members.find(
        (entry) => entry.kind !== 'static-block' && entry.key === name && (entry.static ?? false) === isStatic,
      );
      if (member) return member.kind === 'method' && member.role !== 'method' ? undefined : callableOf(owner, member);
    }
    return undefined;
  }

  private holder(self: ClassValue, name: string): Holder | undefined {
    const key = `${self.key}.${name}`;
    if (!this.holders.has(key)) this.holders.set(key, holderOf(this.program, self, name));
    return this.holders.get(key);
  }

  /** An untyped property that has a class's name. */
  private namesake(file: SourceFile, name: string): Holder | undefined {
    const type = namedType(this.program, file, { form: 'reference', name: [name] });
    return type?.class && holderOfType(type);
  }

  private receiversIn({ bindings, type, injected }: Holder, member: string, self: ClassValue | undefined): Receiver[] {
    if (bindings.length) {
      const bound = new Map(bindings.map((binding) => [binding.supplied.key, binding]));
      return [...bound.values()].flatMap((binding): Receiver[] => {
        const supplied = classSupplied(this.program, binding);
        return supplied ? [{ type: supplied, via: 'binding', boundAt: binding.listedAt }] : [];
      });
    }
    if (!type) return [];
    const own = type.class;
    if (own && (!own.node.abstract || this.methodOf(own, member, false)?.node.body !== undefined)) {
      return [{ type: own, via: 'type' }];
    }
    if (!injected && type.origin !== 'repository') return [];
    const implementations = implementationsOf(this.program, type.key);
    const mayGuess = injected && !implementations.length && type.origin !== 'package' && !BUILT_IN.test(type.name);
    const [only, rival] = mayGuess ? classesNamedAfter(this.program, type.name) : implementations;
    // A class that wraps another of its kind is not handed itself.
    const sole = only && !rival && only.key !== self?.key && topLevelClass(this.program, only);
    return sole ? [{ type: sole, via: mayGuess ? 'name-prefix' : 'implementation' }] : [];
  }

  private own({ callable }: Frame, self: ClassValue, root: 'this' | 'super', name: string): Callee[] {
    const isStatic = callable.static ?? false;
    const start = root === 'this' ? self : callable.owner && ancestry(this.program, callable.owner)[1];
    const method = start && this.methodOf(start, name, isStatic);
    if (method?.node.body !== undefined) return [{ callable: method, self, via: root }];
    const [only, rival] = method && root === 'this' ? implementationsOf(this.program, self.key) : [];
    const sole = only && !rival ? topLevelClass(this.program, only) : undefined;
    const concrete = sole && this.methodOf(sole, name, isStatic);
    return concrete ? [{ callable: concrete, self: sole, via: 'implementation' }] : [];
  }

  /** A function, a method of a top-level object, or a static method. */
  private named(file: SourceFile, path: readonly string[]): Callee | undefined {
    const found = this.program.symbols.lookUpPath(file, path);
    let { target, rest } = found ?? {};
    // What `require` returns is the default export, where a file replaces `module.exports`.
    if (target?.kind === 'namespace') target = this.program.symbols.exportOf(target.file, 'default');
    if (target?.kind !== 'declared' || !rest || rest.length > 1) return undefined;
    const [member] = rest;
    const declaration = valueDeclaration(target.declarations);
    if (declaration?.kind === 'declaration' && declaration.value.kind === 'class') {
      const type = namedType(this.program, target.file, { form: 'reference', name: [target.name] })?.class;
      const method =
        type && member !== undefined && (this.methodOf(type, member, true) ?? this.methodOf(type, member, false));
      return method ? { callable: method, self: type, via: 'class-name' } : undefined;
    }
    const name = target.name.replace(/^exports\./, '');
    const labels =
      member === undefined ? [name, ...(name === target.name ? [] : [`default.${name}`])] : [`${name}.${member}`];
    const callable = this.callablesIn(target.file).find(({ label, owner }) => !owner && labels.includes(label));
    return callable && { callable, self: undefined, via: 'function' };
  }
}
