import { ambientEvaluator } from '../../frameworks/nest/declared-modules.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { type RequestField, requestFieldsOf } from './shared/request-fields.js';
import { aboutField, hasConstraints, hasDecorator } from './shared/validated-fields.js';

const PUBLISHED = /^@nestjs\/(swagger:ApiProperty(Optional)?|graphql:Field)$/;
const HANDLED_BY_HAND = /^class-transformer:(Exclude|Transform)$|^@nestjs\/swagger:ApiHideProperty$/;
/** These look inside a value, or waive the check on purpose. */
const COVERS_CONTENTS = new Set(['ValidateNested', 'Validate', 'ValidateBy', 'ValidatePromise', 'Allow']);

export const noUnvalidatedProperties: ProjectRule = {
  id: 'correctness/no-unvalidated-properties',
  severity: 'warning',
  description: 'A property of a validated request class escapes validation, or is stripped from every request.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    for (const field of requestFieldsOf(program)) {
      const { validators, nested, label, node } = field;
      if (field.isUncertain || hasDecorator(field, HANDLED_BY_HAND) || node.accessibility === 'private') continue;
      if (!validators.length) {
        if (!field.hasUnseenParent && node.initializer?.kind !== 'function') yield withoutValidators(field);
      } else if (nested && !validators.some((name) => COVERS_CONTENTS.has(name))) {
        // An entity's relations are not meant to be validated with it.
        if (!hasConstraints(ambientEvaluator(program), nested) || hasDecorator(field, /^(typeorm|@mikro-orm)/))
          continue;
        yield {
          ...aboutField(field),
          message: `${label} has no @ValidateNested, so the rules of ${nested.name} are never applied to what a request puts there.`,
          help: `Add @ValidateNested() and @Type(() => ${nested.name}), or @Allow() to accept anything.`,
        };
      }
    }
  },
};

function withoutValidators(field: RequestField): Report {
  const isStripped = field.validations.every(({ whitelist }) => whitelist);
  return {
    ...aboutField(field),
    // A property that the API does not publish may be one that the server fills in.
    severity: isStripped && hasDecorator(field, PUBLISHED) ? undefined : 'info',
    message: `${field.label} has no validator, so ${isStripped ? 'the whitelist keeps it out of every request' : 'a request can put anything there'}.`,
    help: 'Add a validator, or @Allow() to accept anything.',
  };
}
