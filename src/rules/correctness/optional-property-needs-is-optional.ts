import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { requestFieldsOf } from './shared/request-fields.js';
import { aboutField, hasDecorator, type ValidatedField } from './shared/validated-fields.js';

/** Validators that pass a missing value, or that make the others conditional. */
const PASSES_MISSING = /^(Allow|IsEmpty|NotEquals|IsNotIn|ValidateNested|ValidatePromise|Validate|ValidateBy)$/;
const WAIVES = new Set(['IsOptional', 'ValidateIf']);
/** With one of these the author asks for a value, whatever the type says. */
const DEMANDS = new Set(['IsDefined', 'IsNotEmpty', 'IsNotEmptyObject', 'ArrayNotEmpty']);

export const optionalPropertyNeedsIsOptional: ProjectRule = {
  id: 'correctness/optional-property-needs-is-optional',
  severity: 'warning',
  description: 'A request property is declared optional, but its validators reject a request without it.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const field of requestFieldsOf(program)) {
      const { node, validators, label } = field;
      if (!node.optional || node.initializer || field.isUncertain || field.hasUnseenParent) continue;
      if (validators.some((name) => WAIVES.has(name)) || hasDecorator(field, /^class-transformer:Transform$/)) continue;
      const rejecting = validators.find((name) => !PASSES_MISSING.test(name));
      if (!rejecting || field.validations.every(({ skipsMissing }) => skipsMissing) || isConditional(field)) continue;
      const isMeant = validators.some((name) => DEMANDS.has(name)) || isPublishedAsRequired(field);
      yield {
        ...aboutField(field),
        severity: isMeant ? 'info' : undefined,
        message: `${label} is declared optional, but it has @${rejecting} and no @IsOptional, so a request without it is rejected.`,
        help: 'Add @IsOptional(), or drop the question mark.',
      };
    }
  },
};

/** A validator's options can confine it to a group or a condition. */
function isConditional({ decorators }: ValidatedField): boolean {
  return decorators
    .filter(({ id }) => id.startsWith('class-validator:'))
    .some(({ args }) =>
      args.some((arg) => arg.kind === 'object' && (arg.slots.has('groups') || arg.slots.has('validateIf'))),
    );
}

function isPublishedAsRequired({ decorators }: ValidatedField): boolean {
  return decorators
    .filter(({ id }) => id === '@nestjs/swagger:ApiProperty')
    .some(({ args: [options] }) => options?.kind !== 'object' || !options.slots.has('required'));
}
