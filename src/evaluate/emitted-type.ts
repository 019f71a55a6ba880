import type { Site, SourceFile } from '../facts/source-file.js';
import type { Declaration, TypeNode, TypeReference } from '../facts/syntax.js';
import { isErasedFromUnion } from '../resolve/elision.js';
import { isTypeOnly, type Target } from '../resolve/symbols.js';
import type { Evaluator } from './evaluator.js';
import { getMember } from './members.js';
import { readTarget } from './top-level.js';
import { type ClassValue, external, isSame, UNDEFINED, unknown, type Value } from './value.js';

/** What `emitDecoratorMetadata` records for a type. */
export interface EmittedType {
  value: Value;
  /** Why the metadata does not name the type that was written. */
  erased?: 'type-only' | 'interface' | 'alias' | 'union' | 'primitive' | 'untyped' | 'structure';
  /** The declaration that the written name stands for. */
  target?: Target;
}

const MAX_ALIAS_DEPTH = 20;
const KEYWORDS: Record<string, string> = {
  string: 'String',
  number: 'Number',
  boolean: 'Boolean',
  symbol: 'Symbol',
  bigint: 'BigInt',
};
const TYPE_ONLY_GLOBALS = new Set(['Record', 'Partial', 'Required', 'Readonly', 'Pick', 'Omit']);

function builtIn(name: string, erased: EmittedType['erased']): EmittedType {
  return { value: external('global', name), erased };
}

/** `strictNullChecks` is undefined when the repository does not settle it. */
export function emittedType(
  evaluator: Evaluator,
  owner: ClassValue,
  type: TypeNode | undefined,
  site: Site,
  strictNullChecks: boolean | undefined,
): EmittedType {
  if (!type) return builtIn('Object', 'untyped');
  switch (type.form) {
    case 'reference':
      return emittedReference(evaluator, owner, type, site);
    case 'union':
    case 'intersection': {
      const under = (strict: boolean): EmittedType => {
        const members = type.types
          .filter((member) => !isErasedFromUnion(member, strict))
          .map((member) => emittedType(evaluator, owner, member, site, strict));
        const [first] = members;
        const agree = first && members.every(({ value }) => isSame(value, first.value));
        return agree ? first : builtIn('Object', 'union');
      };
      if (strictNullChecks !== undefined || isSame(under(true).value, under(false).value)) {
        return under(strictNullChecks ?? true);
      }
      return { value: unknown('dynamic', 'its type depends on strictNullChecks, which is not settled here') };
    }
    default:
      return emittedStructure(type);
  }
}

function emittedStructure(type: TypeNode): EmittedType {
  switch (type.form) {
    case 'keyword': {
      if (['void', 'undefined', 'null', 'never'].includes(type.name)) return { value: UNDEFINED, erased: 'primitive' };
      const wrapper = KEYWORDS[type.name];
      return wrapper ? builtIn(wrapper, 'primitive') : builtIn('Object', 'untyped');
    }
    case 'literal':
      return builtIn(KEYWORDS[typeof type.value] ?? 'Object', 'primitive');
    case 'template':
      return builtIn('String', 'primitive');
    case 'array':
    case 'tuple':
      return builtIn('Array', 'structure');
    default:
      return builtIn(type.form === 'function' ? 'Function' : 'Object', 'structure');
  }
}

function emittedReference(evaluator: Evaluator, owner: ClassValue, type: TypeReference, site: Site): EmittedType {
  const [name = '', ...path] = type.name;
  if (type.from !== undefined) return builtIn('Object', 'structure');
  if (owner.node.typeParameters?.includes(name)) return builtIn('Object', 'alias');
  const read = (start: () => Value, keys: readonly string[]): Value =>
    evaluator.guarded(owner.moment, () => keys.reduce((value, key) => getMember(evaluator, value, key, site), start()));

  const local = owner.scope.find(name)?.value;
  if (local?.kind === 'class') return { value: local };
  const found = evaluator.program.symbols.lookUpPath(owner.file, type.name);
  if (!found) {
    if (TYPE_ONLY_GLOBALS.has(name) && !path.length) return builtIn('Object', 'alias');
    return { value: external('global', type.name.join('.')) };
  }
  const { target, rest } = found;
  if (target.kind === 'declared' && !rest.length && !target.declarations.some(mayConstruct)) {
    return { ...emittedDeclaration(evaluator, target.file, target.declarations, 0), target };
  }
  if (isTypeOnly(target)) return { ...builtIn('Function', 'type-only'), target };
  const value = read(() => readTarget(evaluator, target, site), rest);
  if (target.kind !== 'declared' || value.kind === 'class' || (value.kind === 'primitive' && value.early)) {
    return { value, target };
  }
  // A constant that shares a type's name is emitted if it can be constructed, which takes a type checker to tell.
  const plain = ['primitive', 'symbol', 'array'].includes(value.kind) && !rest.length;
  if (plain) return { ...builtIn('Object', 'interface'), target };
  return {
    value: value.kind === 'external' ? value : unknown('dynamic', `${type.name.join('.')} may not be a class`),
    target,
  };
}

function mayConstruct(declaration: Declaration): boolean {
  return declaration.kind === 'variable' || (declaration.kind === 'declaration' && declaration.value.kind === 'class');
}

/** A type without a class behind it is emitted as the wrapper of its primitive, if it has one. */
function emittedDeclaration(
  evaluator: Evaluator,
  file: SourceFile,
  declarations: readonly Declaration[],
  depth: number,
): EmittedType {
  const declaration = declarations.find(({ kind }) => kind === 'enum' || kind === 'type-alias');
  if (declaration?.kind === 'enum') {
    const textual = declaration.members.map(
      ({ initializer }) => initializer?.kind === 'literal' && typeof initializer.value === 'string',
    );
    const mixed = textual.includes(true) && textual.includes(false);
    return builtIn(mixed ? 'Object' : textual[0] ? 'String' : 'Number', 'primitive');
  }
  if (declaration?.kind !== 'type-alias') return builtIn('Object', 'interface');
  const { type } = declaration;
  if (type.form !== 'reference') return { ...emittedStructure(type), erased: 'alias' };
  const next = evaluator.program.symbols.lookUpPath(file, type.name)?.target;
  if (next?.kind !== 'declared' || depth > MAX_ALIAS_DEPTH) return builtIn('Object', 'alias');
  return { ...emittedDeclaration(evaluator, next.file, next.declarations, depth + 1), erased: 'alias' };
}
