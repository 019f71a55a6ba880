import type { TypeNode } from '../facts/syntax.js';
import type { Program } from '../resolve/program.js';
import { callGraphOf } from './call-graph.js';
import type { Callable, Frame } from './callables.js';
import { ancestry } from './hierarchy.js';
import { dottedPath, type Reference } from './references.js';
import { summaryOf } from './summary.js';
import { type NamedType, typeNamed, withSupertypes } from './types.js';

/** Methods of packages that start work as soon as they are called, and reject when it fails. */
const PACKAGE_METHODS: readonly [type: RegExp, methods: RegExp][] = [
  [
    /^typeorm:(Repository|MongoRepository|TreeRepository|EntityManager)$/,
    /^(save|insert|update|upsert|delete|remove|softDelete|softRemove|restore|increment|decrement|query|transaction)$/,
  ],
  [/^bull(mq)?:Queue$/, /^(add|addBulk)$/],
];

const MAX_RETURN_DEPTH = 4;

/** What makes a call give a promise that can reject. `callable` is absent for an interface's or a package's method. */
export interface Promised {
  label: string;
  callable?: Callable;
}

export function promiseFrom(program: Program, from: Frame, callee: Reference, depth = 0): Promised | undefined {
  const graph = callGraphOf(program);
  const targets = graph.resolve(from, callee).filter(({ via }) => via !== 'name-prefix');
  if (targets.length > 0) {
    const callable = targets.find((target) => mayReject(program, target.callable, depth))?.callable;
    return callable && { label: callable.label, callable };
  }
  const name = callee.path.at(-1);
  if (name === undefined) return undefined;
  const types = graph.holdersOf(from, callee).flatMap(({ type }) => type ?? []);
  const declaring = types.find((type) => declaresPromise(program, type, name));
  return declaring && { label: `${declaring.name}.${name}` };
}

export function mayReject(program: Program, callable: Callable, depth = 0): boolean {
  const { file, node, owner } = callable;
  if (node.generator) return false;
  if (node.async && !summaryOf(file, node).catchesAll) return true;
  if (!node.async && node.returnType) return isPromise(node.returnType);
  // A promise that is returned without `await` rejects outside any `try`.
  return (
    depth < MAX_RETURN_DEPTH &&
    summaryOf(file, node).calls.some(
      ({ use, inCallback, callee }) =>
        use === 'returned' && !inCallback && promiseFrom(program, { callable, self: owner }, callee, depth + 1),
    )
  );
}

function isPromise(type: TypeNode | undefined): boolean {
  return type?.form === 'reference' && type.name.at(-1) === 'Promise';
}

function declaresPromise(program: Program, type: NamedType, name: string): boolean {
  const isListed = (key: string | undefined): boolean =>
    PACKAGE_METHODS.some(([types, methods]) => methods.test(name) && types.test(key ?? ''));
  if (!type.class) {
    const methods = withSupertypes(program, [type]).flatMap(({ interfaces }) =>
      interfaces.flatMap((entry) => entry.methods ?? []),
    );
    return isListed(type.key) || isPromise(methods.find((method) => method.name === name)?.returnType);
  }
  const declared = callGraphOf(program).methodOf(type.class, name, false);
  if (declared) return isPromise(declared.node.returnType);
  const last = ancestry(program, type.class).at(-1);
  const base = dottedPath(last?.node.extends);
  return isListed(last && base && typeNamed(program, last.file, base)?.key);
}
