import { entitiesOf } from '../../frameworks/orm/entities.js';
import type { Entity } from '../../frameworks/orm/model.js';
import type { ProjectRule, Report } from '../rule.js';

export const requirePrimaryKey: ProjectRule = {
  id: 'schema/require-primary-key',
  severity: 'error',
  description: 'An entity has no primary key.',
  scope: 'model',
  check: (program) =>
    entitiesOf(program)
      .filter((entity) => !entity.hasCompositeKey && !entity.hasColumn(({ primary }) => primary) && !entity.open)
      .map((entity) => ({ at: entity.at, subject: [entity.name], ...consequence(entity) })),
};

const HOW: Record<Entity['orm'], string> = {
  Prisma: 'Mark a field with @id, or several with @@id.',
  TypeORM: 'Add a @PrimaryGeneratedColumn or a @PrimaryColumn.',
  MikroORM: 'Add a @PrimaryKey.',
  Drizzle: 'Call primaryKey() on a column, or list primaryKey({ columns }) among the constraints.',
};

function consequence({ orm, name, hasUniqueKey }: Entity): Pick<Report, 'message' | 'help' | 'severity'> {
  const help = HOW[orm];
  if (hasUniqueKey) return { message: `${name} has a unique constraint but no primary key.`, help, severity: 'info' };
  if (orm !== 'Drizzle') return { message: `${name} has no primary key, so ${orm} rejects it.`, help };
  return { message: `${name} has no primary key, so nothing tells its rows apart.`, help, severity: 'warning' };
}
