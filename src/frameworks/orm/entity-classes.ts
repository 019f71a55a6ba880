import { lineageOf } from '../../evaluate/classes.js';
import { type AppliedDecorator, type Decorated, decoratorsOf } from '../../evaluate/decorators.js';
import type { Evaluator } from '../../evaluate/evaluator.js';
import { alternativesOf, type ClassValue, idOf, isNullish, type Single, type Value } from '../../evaluate/value.js';
import type { ClassMember, Field, Method } from '../../facts/syntax.js';
import type { Column, Entity, Relation } from './model.js';

/** The decorators of one ORM on a class or a member. */
export interface Marks {
  has(name: RegExp): boolean;
  /** The value of an option of those decorators. Undefined when it is certainly not given. */
  option(name: RegExp, key: string): Value | undefined;
  /** What the first argument gives when it is a function, as in `() => Address`. */
  target(name: RegExp): Value | undefined;
  /** The result of a value that is a function, or else the value itself. */
  resultOf(value: Value | undefined): Value | undefined;
}

export interface MappedMember extends Omit<Column, 'name'> {
  /** The embeddable whose columns it adds. */
  embeds?: Value;
  /** Set for a relation whose foreign key is in this table. */
  mayHaveDeleteRule?: boolean;
}

/** How an ORM that maps classes with decorators is read. */
export interface Mapping {
  orm: Entity['orm'];
  packages: RegExp;
  isTable(marks: Marks): boolean;
  /** Undefined for a member that is not stored in this table. */
  member(marks: Marks): MappedMember | undefined;
}

/** Packages whose decorators are known to add no column. */
const UNRELATED = /^(typeorm|@mikro-orm\/|@nestjs\/|class-(validator|transformer)|type-graphql|@automapper\/|global:)/;
const MAX_EMBEDDING = 5;

/** An option in any argument of a decorator. Options that cannot be read may hold it, so they give an unknown. */
export function optionOf(evaluator: Evaluator, { args }: AppliedDecorator, key: string): Value | undefined {
  const read = (value: Single): Value | undefined => {
    if (value.kind === 'unknown' || value.kind === 'external-call') return value;
    const option = value.kind === 'object' ? evaluator.member(value, key) : undefined;
    return option && !isNullish(option) ? option : undefined;
  };
  return args
    .flatMap(alternativesOf)
    .map(({ value }) => read(value))
    .find(Boolean);
}

export function mayBeTrue(value: Value | undefined): boolean {
  return value !== undefined && (value.kind !== 'primitive' || Boolean(value.value));
}

function marksOf(evaluator: Evaluator, decorators: readonly AppliedDecorator[], { packages }: Mapping): Marks {
  const own = decorators.filter(({ id }) => packages.test(id));
  const named = (name: RegExp): AppliedDecorator[] => own.filter(({ id }) => name.test(id.slice(id.indexOf(':') + 1)));
  const resultOf = (value: Value | undefined): Value | undefined =>
    value?.kind === 'function' ? evaluator.call(value, [], { file: value.scope.file, span: value.node }) : value;
  return {
    has: (name) => named(name).length > 0,
    option: (name, key) =>
      named(name)
        .map((decorator) => optionOf(evaluator, decorator, key))
        .find(Boolean),
    target: (name) => resultOf(named(name).find(({ args }) => args[0]?.kind === 'function')?.args[0]),
    resultOf,
  };
}

/** What one declaration adds to a table. */
interface Part {
  column?: Column;
  relation?: Relation;
  open?: boolean;
}

interface Reading {
  evaluator: Evaluator;
  mapping: Mapping;
  wanted(member: Field | Method): boolean;
}

export function entityOf(evaluator: Evaluator, type: ClassValue, mapping: Mapping): Entity | undefined {
  if (!mapping.isTable(marksOf(evaluator, decoratorsOf(evaluator, type), mapping))) return undefined;
  const parts = (wanted: Reading['wanted'] = () => true): Iterable<Part> =>
    partsOf({ evaluator, mapping, wanted }, type, 0);
  return {
    orm: mapping.orm,
    name: type.name,
    at: { file: type.file, span: type.node },
    get lineage(): string[] {
      return lineageOf(evaluator, type).classes.map(({ key }) => key);
    },
    hasCompositeKey: false,
    hasUniqueKey: false,
    hasColumn(test: (column: Column) => boolean): boolean {
      for (const { column } of parts()) if (column && test(column)) return true;
      return false;
    },
    get relations(): Relation[] {
      return [...parts(mayHoldObject)].flatMap(({ relation }) => relation ?? []);
    },
    get open(): boolean {
      return [...parts()].some(({ open }) => open);
    },
  };
}

function mayHoldObject(member: ClassMember): boolean {
  const type = member.kind === 'field' ? member.type : undefined;
  if (type?.form === 'reference') return type.name[0] !== 'Date';
  return type?.form !== 'array' && !(type?.form === 'keyword' && /^(string|number|boolean)$/.test(type.name));
}

/** A decorator that applies nothing of a package's may note its target, for other code to map later. */
function mayAddColumns({ decorators = [] }: Decorated, applied: readonly AppliedDecorator[]): boolean {
  const understood = applied.filter(({ id }) => !id.startsWith('global:'));
  return (
    applied.some(({ id }) => !UNRELATED.test(id)) ||
    decorators.some((node) => !understood.some(({ site }) => site.span === node))
  );
}

/** Ancestors come first, since they mostly hold the key and the timestamps. */
function* partsOf(reading: Reading, type: ClassValue, depth: number): Iterable<Part> {
  const { evaluator, mapping, wanted } = reading;
  const { classes, base } = lineageOf(evaluator, type);
  const isOrmBase = base?.kind === 'external' && base.name === 'BaseEntity' && mapping.packages.test(idOf(base));
  if (base && !isOrmBase) yield { open: true };
  for (const owner of classes.toReversed()) {
    yield { open: mayAddColumns(owner.node, decoratorsOf(evaluator, owner)) };
    for (const node of owner.node.members) {
      if (node.kind !== 'static-block' && node.decorators && wanted(node))
        yield* partsOfMember(reading, owner, node, depth);
    }
  }
}

function* partsOfMember(reading: Reading, owner: ClassValue, node: Field | Method, depth: number): Iterable<Part> {
  const { evaluator, mapping } = reading;
  const decorators = decoratorsOf(evaluator, owner, node);
  yield { open: mayAddColumns(node, decorators) };
  const member = mapping.member(marksOf(evaluator, decorators, mapping));
  if (!member) return;
  const { embeds, mayHaveDeleteRule, ...column } = member;
  const name = typeof node.key === 'string' ? node.key : '[computed]';
  if (embeds?.kind === 'class' && depth < MAX_EMBEDDING) yield* partsOf(reading, embeds, depth + 1);
  else yield embeds ? { open: true } : { column: { name, ...column } };
  if (mayHaveDeleteRule === undefined) return;
  yield { relation: { owner: owner.name, name, at: { file: owner.file, span: node }, mayHaveDeleteRule } };
}
