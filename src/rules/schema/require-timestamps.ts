import { entitiesOf } from '../../frameworks/orm/entities.js';
import type { Entity } from '../../frameworks/orm/model.js';
import type { ProjectRule } from '../rule.js';

const CREATION_TIME = /^(created|inserted|creation|create)_?(at|on|date|time)?$|^date_?created$|^timestamp$/i;

export const requireTimestamps: ProjectRule = {
  id: 'schema/require-timestamps',
  severity: 'info',
  description: 'An entity does not record when its rows were made.',
  scope: 'model',
  check: (program) =>
    entitiesOf(program)
      .filter((entity) => !entity.hasColumn(({ name, stamped }) => stamped || CREATION_TIME.test(name)))
      .filter((entity) => !entity.open && !isJoinTable(entity))
      .map(({ at, name }) => ({
        at,
        subject: [name],
        message: `${name} does not record when a row was made.`,
        help: 'Add a createdAt column that defaults to the current time.',
      })),
};

function isJoinTable(entity: Entity): boolean {
  return entity.relations.length > 1 && !entity.hasColumn(({ primary, foreign }) => !primary && !foreign);
}
