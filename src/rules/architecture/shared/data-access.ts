import { lineageOf } from '../../../evaluate/classes.js';
import { decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { type ClassValue, idOf } from '../../../evaluate/value.js';
import type { Field, Parameter } from '../../../facts/syntax.js';
import type { Report } from '../../rule.js';
import { injectionPointsOf, memberName, type NestClass, named } from '../../shared/nest-classes.js';
import { classOfTarget, packageIdOf, targetOfType } from '../../shared/written-names.js';

/** `orm`: a library's own handle on the database. `repository`: a class of the repository that wraps one. */
export type DataAccess = 'orm' | 'repository';

const ORM_TYPE =
  /^(typeorm|@mikro-orm\/[\w-]+|mongoose|sequelize(-typescript)?|kysely|knex|drizzle-orm|@prisma\/client|nestjs-prisma):(\w*(Repository|EntityManager|Database)|DataSource|Connection|MikroORM|Model|Sequelize|Kysely|Knex|PrismaClient|PrismaService)$/;
const ORM_DECORATOR =
  /^(@nestjs\/(typeorm|mongoose|sequelize)|@mikro-orm\/nestjs|nestjs-kysely):Inject(Repository|Model|EntityManager|DataSource|Connection|MikroORM|Kysely)$/;
const REPOSITORY_NAME = /Repo(sitory)?(Impl|Port|Interface)?$/;

/** What a class of the repository is to those who inject it. */
export function accessThrough(evaluator: Evaluator, type: ClassValue): DataAccess | undefined {
  const { classes, base } = lineageOf(evaluator, type);
  if (classes.some(({ name }) => REPOSITORY_NAME.test(name))) return 'repository';
  if (base?.kind === 'external' && ORM_TYPE.test(idOf(base))) {
    return REPOSITORY_NAME.test(base.name) ? 'repository' : 'orm';
  }
  // A generated Prisma client is seldom committed.
  return base?.kind === 'unknown' && base.name === 'PrismaClient' ? 'orm' : undefined;
}

function accessAt({ type, evaluator }: NestClass, node: Parameter | Field): DataAccess | undefined {
  const target = targetOfType(evaluator.program, type.file, node.type);
  const injected = classOfTarget(evaluator, target);
  if (injected) return accessThrough(evaluator, injected);
  const isOrm =
    ORM_TYPE.test(packageIdOf(target) ?? '') ||
    (target?.kind === 'absent' && target.name === 'PrismaClient') ||
    decoratorsOf(evaluator, type, node).some(({ id }) => ORM_DECORATOR.test(id));
  if (isOrm) return 'orm';
  return target?.kind === 'declared' && REPOSITORY_NAME.test(target.name) ? 'repository' : undefined;
}

/** One report for each dependency of a class that gives it this kind of access. */
export function reportAccess(
  owner: NestClass,
  access: DataAccess,
  describe: (injected: string) => Pick<Report, 'message' | 'help'>,
): Report[] {
  const { type, evaluator } = owner;
  return injectionPointsOf(evaluator, type)
    .filter((node) => accessAt(owner, node) === access)
    .map((node) => ({
      at: { file: type.file, span: node },
      subject: [named(type), memberName(node)],
      ...describe(node.type?.form === 'reference' ? node.type.name.join('.') : memberName(node)),
    }));
}
