import { lineageOf } from '../../../evaluate/classes.js';
import { type AppliedDecorator, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import type { ClassValue } from '../../../evaluate/value.js';
import type { Field, TypeNode } from '../../../facts/syntax.js';
import type { Report } from '../../rule.js';
import { memberName, named } from '../../shared/nest-classes.js';
import { classOfTarget, targetOfType, withoutNullish } from '../../shared/written-names.js';

/** A property, as class-validator and class-transformer see it. */
export interface ValidatedField {
  owner: ClassValue;
  node: Field;
  /** `Class.property`. */
  label: string;
  /** Its own decorators, and those on the ancestors' declarations of it. */
  decorators: AppliedDecorator[];
  /** The names of class-validator's among them. */
  validators: string[];
  /** Set when one of its decorators could not be followed, and may do anything. */
  isUncertain: boolean;
  isArray: boolean;
  /** The class of its value, or of its elements. */
  nested: ClassValue | undefined;
}

const REJECTS_NOTHING = new Set(['IsOptional', 'ValidateIf', 'Allow']);
const DESCRIPTIVE = /^(class-validator|class-transformer|@nestjs\/[\w-]+|typeorm|@mikro-orm\/[\w-]+|type-graphql):/;

/** The instance properties that a class declares itself. */
export function fieldsOf(evaluator: Evaluator, owner: ClassValue): ValidatedField[] {
  return evaluator.memo(findFields, owner);
}

function findFields(evaluator: Evaluator, owner: ClassValue): ValidatedField[] {
  const { classes } = lineageOf(evaluator, owner);
  return owner.node.members.flatMap((node) => {
    if (node.kind !== 'field' || node.static || typeof node.key !== 'string') return [];
    const declarations = classes.flatMap((type) =>
      type.node.members.flatMap((one) => (one.kind === 'field' && one.key === node.key ? [{ type, one }] : [])),
    );
    const decorators = declarations.flatMap(({ type, one }) => decoratorsOf(evaluator, type, one));
    // A decorator that calls `registerDecorator` leaves no trace among the applied ones.
    const traced = new Set<unknown>(decorators.map(({ site }) => site.span));
    const isUncertain =
      decorators.some(({ id }) => !DESCRIPTIVE.test(id)) ||
      declarations.some(({ one }) => one.decorators?.some((written) => !traced.has(written)));
    const element = elementOf(node.type);
    return {
      owner,
      node,
      label: `${owner.name}.${node.key}`,
      decorators,
      validators: decorators.flatMap(({ id }) => /^class-validator:(.*)/.exec(id)?.[1] ?? []),
      isUncertain,
      isArray: element !== undefined,
      nested: classOfTarget(evaluator, targetOfType(evaluator.program, owner.file, element ?? node.type)),
    };
  });
}

function elementOf(written: TypeNode | undefined): TypeNode | undefined {
  const type = withoutNullish(written);
  if (type?.form === 'array') return type.element;
  return type?.form === 'reference' && /^(Readonly)?Array$/.test(type.name.join('.')) ? type.args?.[0] : undefined;
}

/** Whether validating an instance could reject it. */
export function hasConstraints(evaluator: Evaluator, type: ClassValue): boolean {
  return lineageOf(evaluator, type)
    .classes.flatMap((owner) => fieldsOf(evaluator, owner))
    .some(({ validators }) => validators.some((name) => !REJECTS_NOTHING.has(name)));
}

export function hasDecorator({ decorators }: ValidatedField, pattern: RegExp): boolean {
  return decorators.some(({ id }) => pattern.test(id));
}

export function aboutField({ owner, node }: ValidatedField): Pick<Report, 'at' | 'subject'> {
  return { at: { file: owner.file, span: node }, subject: [named(owner), memberName(node)] };
}
