import { isInTestFolder, type Program } from '../../resolve/program.js';
import { ambientEvaluator, classesIn } from '../nest/declared-modules.js';
import { drizzleEntities } from './drizzle.js';
import { entityOf } from './entity-classes.js';
import { MIKRO_ORM } from './mikro-orm.js';
import type { Entity } from './model.js';
import { prismaSchemaOf } from './prisma.js';
import { TYPEORM } from './typeorm.js';

export function entitiesOf(program: Program): Entity[] {
  return program.derive(findEntities);
}

function findEntities(program: Program): Entity[] {
  const evaluator = ambientEvaluator(program);
  const files = [...program.files.values()].filter(({ path, facts }) => !facts.problem && !isInTestFolder(path));
  const classes = files.flatMap((file) => classesIn(evaluator, file)).filter(({ node }) => node.decorators);
  return [
    ...prismaSchemaOf(program).entities,
    // A class that is mapped for both is one table.
    ...classes.flatMap((type) => entityOf(evaluator, type, TYPEORM) ?? entityOf(evaluator, type, MIKRO_ORM) ?? []),
    ...drizzleEntities(program, files),
  ];
}
