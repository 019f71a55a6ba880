import { mayBeUnlisted } from '../../frameworks/orm/data-sources.js';
import { entitiesOf } from '../../frameworks/orm/entities.js';
import type { Entity } from '../../frameworks/orm/model.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Report } from '../rule.js';

export const requirePrimaryKey: ProjectRule = {
  id: 'schema/require-primary-key',
  severity: 'error',
  description: 'An entity has no primary key.',
  scope: 'model',
  check: (program) =>
    entitiesOf(program)
      .filter((entity) => !entity.hasCompositeKey && !entity.hasColumn(({ primary }) => primary) && !entity.open)
      .map((entity) => ({ at: entity.at, subject: [entity.name], ...consequence(program, entity) })),
};

const HOW: Record<Entity['orm'], string> = {
  Prisma: 'Mark a field with @id, or several with @@id.',
  TypeORM: 'Add a @PrimaryGeneratedColumn or a @PrimaryColumn.',
  MikroORM: 'Add a @PrimaryKey.',
  Drizzle: 'Call primaryKey() on a column, or list primaryKey({ columns }) among the constraints.',
};

function ancestorsOfEntities(program: Program): Set<string | undefined> {
  return new Set(entitiesOf(program).flatMap(({ lineage = [] }) => lineage.slice(1)));
}

function consequence(program: Program, entity: Entity): Pick<Report, 'message' | 'help' | 'severity'> {
  const { orm, name, hasUniqueKey } = entity;
  const help = HOW[orm];
  // TypeORM checks only the entities that a data source lists, and a base class is seldom among them.
  if (orm === 'TypeORM' && program.derive(ancestorsOfEntities).has(entity.lineage?.[0])) {
    return {
      message: `${name} has no primary key, so TypeORM rejects it if a data source lists it.`,
      help: 'A class that only lends its columns to others needs no @Entity.',
      severity: 'info',
    };
  }
  if (hasUniqueKey) return { message: `${name} has a unique constraint but no primary key.`, help, severity: 'info' };
  if (mayBeUnlisted(program, entity)) {
    return {
      message: `${name} has no primary key, so ${orm} rejects it if a data source lists it.`,
      help: `${help} A class that only describes a query's result needs no @Entity.`,
      severity: 'warning',
    };
  }
  if (orm !== 'Drizzle') return { message: `${name} has no primary key, so ${orm} rejects it.`, help };
  return { message: `${name} has no primary key, so nothing tells its rows apart.`, help, severity: 'warning' };
}
