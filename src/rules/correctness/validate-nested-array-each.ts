import { NEVER } from '../../evaluate/condition.js';
import { truth } from '../../evaluate/operators.js';
import { ambientEvaluator, classesIn } from '../../frameworks/nest/declared-modules.js';
import type { Program } from '../../resolve/program.js';
import type { FileView } from '../file-view.js';
import type { LinkedRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { aboutField, fieldsOf } from './shared/validated-fields.js';

export const validateNestedArrayEach: LinkedRule = {
  id: 'correctness/validate-nested-array-each',
  severity: 'info',
  description: '@ValidateNested on an array does not say each: true.',
  scope: 'linked',
  *check({ file }: FileView, program: Program): Iterable<Report> {
    if (!file.facts.requests.some(({ bindings }) => bindings.some(({ imported }) => imported === 'ValidateNested')))
      return;
    const evaluator = ambientEvaluator(program);
    for (const field of classesIn(evaluator, file).flatMap((type) => fieldsOf(evaluator, type))) {
      if (!field.isArray && !field.validators.includes('IsArray')) continue;
      const decorator = field.decorators.find(
        ({ id, site }) =>
          id === 'class-validator:ValidateNested' && field.node.decorators?.some((own) => own === site.span),
      );
      const options = decorator?.args[0];
      if (!decorator || (options && truth(evaluator, evaluator.member(options, 'each')) !== NEVER)) continue;
      yield {
        ...aboutField(field),
        at: decorator.site,
        message: `${field.label} is an array, but its @ValidateNested does not say each: true. Its elements are still validated, but the error for one that is no object speaks of the whole property.`,
        help: 'Write @ValidateNested({ each: true }).',
        repairs: lazily(({ addEach }, { program: edited }) => addEach(edited, decorator.site)),
      };
    }
  },
};
