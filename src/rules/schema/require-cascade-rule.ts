import { entitiesOf } from '../../frameworks/orm/entities.js';
import type { Relation } from '../../frameworks/orm/model.js';
import type { ProjectRule } from '../rule.js';

export const requireCascadeRule: ProjectRule = {
  id: 'schema/require-cascade-rule',
  severity: 'info',
  description: 'A relation does not say what happens when the row that it points to is deleted.',
  scope: 'model',
  check(program) {
    const relations = entitiesOf(program)
      .flatMap((entity) => entity.relations)
      .filter(({ mayHaveDeleteRule }) => !mayHaveDeleteRule);
    // A relation that many entities inherit is written, and repaired, once.
    return [...new Map(relations.map((relation) => [placeOf(relation), relation])).values()].map(
      ({ at, owner, name }) => ({
        at,
        subject: [owner, name],
        message: `${owner}.${name} does not say what happens when the row that it points to is deleted.`,
        help: 'Choose to cascade, to restrict or to set null, with onDelete (deleteRule in MikroORM).',
      }),
    );
  },
};

function placeOf({ at }: Relation): string {
  return 'file' in at ? `${at.file.path}@${at.span.pos}` : `${at.path}:${at.line}`;
}
