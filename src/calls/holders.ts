import { constructorOf } from '../evaluate/classes.js';
import type { ClassValue } from '../evaluate/value.js';
import type { SourceFile } from '../facts/source-file.js';
import type { Field, Method, TypeNode } from '../facts/syntax.js';
import type { Program } from '../resolve/program.js';
import { type Binding, bindingsOf } from './bindings.js';
import { ancestry } from './hierarchy.js';
import { Locals, type Reference } from './references.js';
import { summaryOf } from './summary.js';
import { type NamedType, namedType, typeNamed } from './types.js';

/** What is known of the object in a property or a variable. */
export interface Holder {
  bindings: Binding[];
  type: NamedType | undefined;
  /** Whether it comes from a constructor parameter, a decorated field or `inject()`. */
  injected: boolean;
}

export function holderOfType(type: NamedType | undefined, injected = false): Holder {
  return { bindings: [], type, injected };
}

/** What `new X()`, `inject(X)` or `moduleRef.get(X)` gives. */
export function holderOfMade(program: Program, file: SourceFile, { root, path }: Reference): Holder | undefined {
  if (root.kind !== 'made' || path.length > 0) return undefined;
  if (!root.by) return holderOfType(typeNamed(program, file, root.type));
  return isInjectCall(program, file, root.by) ? holderOfType(typeNamed(program, file, root.type), true) : undefined;
}

export function isInjectCall(program: Program, file: SourceFile, callee: readonly string[]): boolean {
  const target = program.symbols.lookUpPath(file, callee)?.target;
  const name = target?.kind === 'external' ? target.path.join('.') : callee.join('.');
  return name === 'inject' || /^(moduleRef|injector|app)\.(get|resolve)$/.test(callee.slice(-2).join('.'));
}

/** What `this[name]` holds in an instance of a class. */
export function holderOf(program: Program, self: ClassValue, name: string): Holder | undefined {
  const classes = ancestry(program, self);
  for (const [depth, owner] of classes.entries()) {
    const parameters = constructorOf(owner.node)?.value.parameters ?? [];
    const position = parameters.findIndex(
      ({ target, accessibility, readonly }) =>
        (accessibility ?? readonly) && target.kind === 'identifier' && target.name === name,
    );
    if (position >= 0) return fromParameter(program, self, classes.slice(0, depth + 1), position);

    const member = owner.node.members.find(
      (entry): entry is Field | Method =>
        entry.kind !== 'static-block' && entry.key === name && (entry.kind === 'field' || entry.role !== 'set'),
    );
    if (member?.kind === 'method') {
      return member.role === 'get' ? holderOfType(typeIn(program, owner, member.value.returnType)) : undefined;
    }
    const declared = typeIn(program, owner, member?.type);
    if (member?.decorators && !member.initializer) {
      return { bindings: bindingsAt(program, self, name), type: declared, injected: true };
    }
    const source = member?.initializer ? new Locals().referenceOf(member.initializer) : assignedIn(owner, name);
    const held =
      typeof source === 'number'
        ? fromParameter(program, self, classes.slice(0, depth + 1), source)
        : source && holderOfMade(program, owner.file, source);
    if (held) return { ...held, type: held.type?.origin === 'repository' ? held.type : (declared ?? held.type) };
    if (member) return holderOfType(declared);
  }
  return undefined;
}

function assignedIn({ file, node }: ClassValue, name: string): number | Reference | undefined {
  const own = constructorOf(node);
  return own && summaryOf(file, own.value).assigned.get(name);
}

function typeIn(program: Program, { file, node }: ClassValue, type: TypeNode | undefined): NamedType | undefined {
  const isGeneric = type?.form === 'reference' && node.typeParameters?.includes(type.name[0] ?? '');
  return isGeneric ? undefined : namedType(program, file, type);
}

function bindingsAt(program: Program, self: ClassValue, place: number | string): Binding[] {
  return (bindingsOf(program).byConsumer.get(self.key) ?? []).filter((binding) => binding.place === place);
}

/** Follows a parameter of the last class's constructor down through the `super` calls that pass it on. */
function fromParameter(program: Program, self: ClassValue, classes: readonly ClassValue[], start: number): Holder {
  let position: number | undefined = start;
  let type: NamedType | undefined;
  for (const owner of classes.toReversed()) {
    const own = constructorOf(owner.node)?.value;
    if (!own) continue;
    if (owner !== classes.at(-1)) position = summaryOf(owner.file, own).forwarded[position];
    if (position === undefined) return holderOfType(type, true);
    type = typeIn(program, owner, own.parameters[position]?.type) ?? type;
  }
  return { bindings: bindingsAt(program, self, position), type, injected: true };
}
