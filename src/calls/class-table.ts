import { constructorOf } from '../evaluate/classes.js';
import { decoratorsOf } from '../evaluate/decorators.js';
import type { ClassValue } from '../evaluate/value.js';
import type { Field } from '../facts/syntax.js';
import type { ClassEntry } from '../findings/graph.js';
import { ambientEvaluator } from '../frameworks/nest/declared-modules.js';
import { simpleTypeName } from '../frameworks/nest/graph.js';
import type { Program } from '../resolve/program.js';
import { topLevelClasses } from './class-refs.js';
import { CLASSES } from './hierarchy.js';
import { isInjectCall } from './holders.js';
import { dottedPath } from './references.js';

/** What each class takes and extends, with types named as they are written. The key is `file:Class`. */
export function classTable(program: Program): Record<string, ClassEntry> {
  return Object.fromEntries(
    topLevelClasses(program, program.table(CLASSES)).map((type) => [type.key, entryOf(program, type)]),
  );
}

function entryOf(program: Program, owner: ClassValue): ClassEntry {
  const { node } = owner;
  const parameters = (constructorOf(node)?.value.parameters ?? []).flatMap(({ target, type }) => {
    const name = simpleTypeName(type);
    return name !== undefined && target.kind === 'identifier' ? [[target.name, name]] : [];
  });
  const fields = node.members.flatMap((member) => {
    const name = member.kind === 'field' ? injectedTypeOf(program, owner, member) : undefined;
    return name !== undefined && 'key' in member && typeof member.key === 'string' ? [[member.key, name]] : [];
  });
  const parent = dottedPath(node.extends?.kind === 'call' ? node.extends.callee : node.extends)?.at(-1);
  return {
    constructorDeps: Object.fromEntries(parameters),
    fieldDeps: Object.fromEntries(fields),
    baseTypes: [parent, ...(node.implements ?? []).map(simpleTypeName)].filter((name) => name !== undefined),
  };
}

function injectedTypeOf(program: Program, owner: ClassValue, field: Field): string | undefined {
  const { initializer, decorators = [], type } = field;
  const callee = initializer?.kind === 'call' ? dottedPath(initializer.callee) : undefined;
  if (initializer?.kind === 'call' && callee && isInjectCall(program, owner.file, callee)) {
    return dottedPath(initializer.args[0])?.at(-1);
  }
  const written = decorators.map(({ expression }) =>
    dottedPath(expression.kind === 'call' ? expression.callee : expression),
  );
  const isInjected =
    written.some((path) => path?.at(-1)?.startsWith('Inject')) ||
    decoratorsOf(ambientEvaluator(program), owner, field).some(({ id }) => id.includes(':Inject'));
  return isInjected ? simpleTypeName(type) : undefined;
}
