import { ambientEvaluator, classesIn } from '../../frameworks/nest/declared-modules.js';
import { importsPackage, type Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';
import { lazily } from './repairs/lazily.js';
import { requestFieldsOf } from './shared/request-fields.js';
import { aboutField, fieldsOf, hasConstraints, hasDecorator } from './shared/validated-fields.js';

export const validatedNonPrimitiveNeedsType: ProjectRule = {
  id: 'correctness/validated-non-primitive-needs-type',
  severity: 'warning',
  description: 'A nested object is validated without @Type, so the rules of its class are not applied.',
  scope: 'model',
  *check(program: Program): Iterable<Report> {
    const evaluator = ambientEvaluator(program);
    const inRequests = new Map(requestFieldsOf(program).map((field) => [field.node, field]));
    const declared = [...program.files.values()]
      .filter(({ facts }) =>
        facts.requests.some(({ bindings }) => bindings.some((one) => one.imported === 'ValidateNested')),
      )
      .filter((file) => importsPackage(file, 'class-validator'))
      .flatMap((file) => classesIn(evaluator, file).flatMap((type) => fieldsOf(evaluator, type)));
    for (const field of [...inRequests.values(), ...declared.filter(({ node }) => !inRequests.has(node))]) {
      const { nested, validators, label, isArray, owner, node } = field;
      if (!nested || field.isUncertain || !validators.includes('ValidateNested')) continue;
      if (hasDecorator(field, /^class-transformer:(Type|Transform)$/)) continue;
      const validations = inRequests.get(node)?.validations;
      // Implicit conversion reads the declared type, which for an array says only `Array`.
      if (!isArray && validations?.every(({ convertsImplicitly }) => convertsImplicitly)) continue;
      yield {
        ...aboutField(field),
        // Elsewhere, the code may build the nested instance itself.
        severity: validations && hasConstraints(evaluator, nested) ? undefined : 'info',
        message: `${label} has @ValidateNested but no @Type, so plain input never becomes a ${nested.name} and the rules of that class are not applied to it.`,
        help: `Add @Type(() => ${nested.name}).`,
        repairs: lazily(({ addType }, { program: edited }) =>
          addType(edited, { file: owner.file, span: node }, nested),
        ),
      };
    }
  },
};
