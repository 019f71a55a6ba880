import type { Evaluator } from '../evaluate/evaluator.js';
import type { ClassValue } from '../evaluate/value.js';
import type { SourceFile } from '../facts/source-file.js';
import type { ClassMember, Field, FunctionNode, ObjectLiteral, Span, Statement } from '../facts/syntax.js';
import { walk } from '../facts/walk.js';
import { classesIn } from '../frameworks/nest/declared-modules.js';

/** A method, an arrow-function member, a top-level function, or a method of a top-level object. */
export interface Callable {
  /** `file:Class.method` or `file:function`. */
  id: string;
  /** The id without its file. */
  label: string;
  /** The last part of the label. */
  name: string;
  file: SourceFile;
  node: FunctionNode;
  /** The whole declaration, decorators included. */
  span: Span;
  owner?: ClassValue;
  static?: boolean;
}

/** A callable as it runs: an inherited method does different things for each class that `this` can be. */
export interface Frame {
  callable: Callable;
  self: ClassValue | undefined;
}

export function frameKey({ callable, self }: Frame): string {
  return `${callable.file.path}@${callable.node.pos}@${self?.key}`;
}

export function isSameCallable(a: Callable, b: Callable): boolean {
  return a.file === b.file && a.node.pos === b.node.pos;
}

function callable(
  file: SourceFile,
  holder: string | undefined,
  name: string,
  node: FunctionNode,
  span: Span,
): Callable {
  const label = holder === undefined ? name : `${holder}.${name}`;
  return { id: `${file.path}:${label}`, label, name, file, node, span };
}

const initialisers = new WeakMap<Field, FunctionNode | undefined>();

/** A field that holds functions, such as a table of handlers, counts as one function that makes all their calls. */
function functionOf(file: SourceFile, field: Field): FunctionNode | undefined {
  const { initializer: value } = field;
  if (!value || value.kind === 'function') return value;
  if (!initialisers.has(field)) {
    let holdsFunction = false;
    walk(file, value, ({ kind }) => {
      holdsFunction ||= kind === 'function';
      return !holdsFunction;
    });
    const span = { pos: value.pos, end: value.end };
    const body: Statement[] = [{ kind: 'return', value, ...span }];
    initialisers.set(field, holdsFunction ? { kind: 'function', parameters: [], body, ...span } : undefined);
  }
  return initialisers.get(field);
}

/** Whether it stands for a field that holds functions without being one. */
export function isInitialiser({ span, node }: Callable): boolean {
  return 'kind' in span && span.kind === 'field' && 'initializer' in span && span.initializer !== node;
}

export function callableOf(owner: ClassValue, member: ClassMember): Callable | undefined {
  if (member.kind === 'static-block') return undefined;
  const node = member.kind === 'method' ? member.value : functionOf(owner.file, member);
  if (!node) return undefined;
  const name = typeof member.key === 'string' ? member.key : '[computed]';
  return { ...callable(owner.file, owner.name, name, node, member), owner, static: member.static ?? false };
}

export function methodsIn(owner: ClassValue): Callable[] {
  return owner.node.members.flatMap((member) => callableOf(owner, member) ?? []);
}

/** The callables of a file that belong to no class. */
export function functionsIn(file: SourceFile): Callable[] {
  return file.facts.statements.flatMap((statement): Callable[] => {
    if (statement.kind === 'declaration' && statement.value.kind === 'function') {
      return [callable(file, undefined, statement.name, statement.value, statement)];
    }
    if (statement.kind !== 'variable' || statement.target.kind !== 'identifier') return [];
    const { initializer, target } = statement;
    const name = target.name.replace(/^exports\./, '');
    if (initializer?.kind === 'function') return [callable(file, undefined, name, initializer, statement)];
    return initializer?.kind === 'object' ? objectMethods(file, name, initializer) : [];
  });
}

function objectMethods(file: SourceFile, holder: string, { properties }: ObjectLiteral): Callable[] {
  return properties.flatMap((property) =>
    property.kind === 'property' && typeof property.key === 'string' && property.value.kind === 'function'
      ? [callable(file, holder, property.key, property.value, property)]
      : [],
  );
}

/** Reads no function body. */
export function callablesIn(evaluator: Evaluator, file: SourceFile): Callable[] {
  return evaluator.memo(findCallables, file);
}

function findCallables(evaluator: Evaluator, file: SourceFile): Callable[] {
  return file.facts.problem ? [] : [...classesIn(evaluator, file).flatMap(methodsIn), ...functionsIn(file)];
}
