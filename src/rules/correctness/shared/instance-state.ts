import { lineageOf } from '../../../evaluate/classes.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import type { ClassValue } from '../../../evaluate/value.js';
import type { SourceFile } from '../../../facts/source-file.js';
import type { Expression, Field, Method, Node } from '../../../facts/syntax.js';
import { walk } from '../../../facts/walk.js';
import { LIFECYCLE_HOOKS } from '../../shared/nest-classes.js';
import { ownPropertyName } from '../../shared/written-names.js';

const MUTATORS = new Set<unknown>(['set', 'add', 'push', 'unshift', 'splice', 'next', 'emit']);
const CONTAINER = /^(Map|Set|WeakMap|WeakSet|Array|\w*Subject|EventEmitter|LRUCache)$/;

/** A property that the methods of a class change once it is built, if there is one. */
export function changingStateOf(evaluator: Evaluator, type: ClassValue): string | undefined {
  const { classes } = lineageOf(evaluator, type);
  const fields = classes.flatMap(({ node }) => node.members.filter((member) => member.kind === 'field'));
  const containers = new Set<unknown>(fields.filter(isContainer).map(({ key }) => key));
  const setUp = setUpMethods(classes);
  let found: string | undefined;
  for (const { file, node } of classes) {
    for (const member of node.members) {
      if (member.kind !== 'method' || member.static || setUp.has(member)) continue;
      walk(file, member.value, (inner, ancestors) => {
        found ??= changedBy(inner, containers) ?? reassignedBy(file, inner, ancestors);
        return found === undefined && inner.kind !== 'class';
      });
    }
  }
  return found;
}

/** What every instance runs alike: its constructor and hooks, and their helpers that others cannot pass anything to. */
function setUpMethods(classes: readonly ClassValue[]): Set<Method> {
  const methods = classes.flatMap(({ file, node }) =>
    node.members.flatMap((method) => (method.kind === 'method' ? [{ file, method }] : [])),
  );
  const reached = new Set(
    methods.filter(({ method }) => method.role === 'constructor' || LIFECYCLE_HOOKS.has(method.key)),
  );
  for (const { file, method } of reached) {
    walk(file, method.value, (node, ancestors) => {
      // A callback runs later, with whatever it is given then.
      if (node.kind === 'function' && ancestors.length) return false;
      const name = node.kind === 'call' ? ownPropertyName(node.callee) : undefined;
      const called = name === undefined ? undefined : methods.find((one) => one.method.key === name);
      if (called && (called.method.accessibility === 'private' || !called.method.value.parameters.length))
        reached.add(called);
      return true;
    });
  }
  return new Set([...reached].map(({ method }) => method));
}

function isContainer({ initializer, static: isStatic }: Field): boolean {
  if (isStatic) return false;
  if (initializer?.kind === 'array' || initializer?.kind === 'object') return true;
  return (
    initializer?.kind === 'new' && initializer.callee.kind === 'identifier' && CONTAINER.test(initializer.callee.name)
  );
}

/** `x`, for `this.x`, `this.x.y` and `this.x[y]`. */
function rootProperty(node: Expression): string | undefined {
  return ownPropertyName(node) ?? (node.kind === 'member' ? rootProperty(node.object) : undefined);
}

function changedBy(node: Node, containers: ReadonlySet<unknown>): string | undefined {
  if (node.kind === 'unary' && (node.operator === '++' || node.operator === '--')) return rootProperty(node.operand);
  const isMutator = node.kind === 'call' && node.callee.kind === 'member' && MUTATORS.has(node.callee.key);
  const changed = isMutator ? node.callee : node.kind === 'assignment' ? node.target : undefined;
  const name = changed?.kind === 'member' ? rootProperty(changed.object) : undefined;
  return containers.has(name) ? name : undefined;
}

/** Filling a property on first use gives every instance the same value, so it does not count. */
function reassignedBy(file: SourceFile, node: Node, ancestors: readonly Node[]): string | undefined {
  if (node.kind !== 'assignment' || node.operator === '??=' || node.operator === '||=') return undefined;
  const name = ownPropertyName(node.target);
  const method = ancestors[0];
  if (name === undefined || !method || node.operator !== '=') return name;
  let isTestedFirst = false;
  walk(file, method, (inner) => {
    if (inner.kind !== 'if' || inner.pos > node.pos) return;
    walk(file, inner.test, (part) => {
      isTestedFirst ||= part.kind === 'member' && ownPropertyName(part) === name;
    });
  });
  return isTestedFirst ? undefined : name;
}
