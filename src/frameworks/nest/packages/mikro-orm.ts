import { decoratorsOf } from '../../../evaluate/decorators.js';
import {
  alternativesOf,
  array,
  derived,
  type Invocation,
  type Item,
  isNullish,
  item,
  type Native,
  primitive,
  textOf,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { asyncOptions } from './async-options.js';
import { connectionTokens, needing, ofFirstArgument, type TokenFor } from './connections.js';
import {
  dynamicModule,
  exportsOf,
  type KnownPackage,
  listed,
  mapItems,
  option,
  orElse,
  symbolOf,
  text,
  where,
} from './describe.js';

const name = '@mikro-orm/nestjs';
const own = exportsOf(name);
const orm = exportsOf('@mikro-orm/core');
const MikroOrmModule = own('MikroOrmModule');
const OPTIONS = symbolOf(name, 'MIKRO_ORM_MODULE_OPTIONS');
const SQL_DRIVERS = ['knex', 'sql', 'postgresql', 'mysql', 'mariadb', 'mssql', 'sqlite', 'better-sqlite', 'libsql'];

/** Which driver is used is settled at run time, so the classes of every driver are offered. */
const DRIVER_CLASSES = [
  ...SQL_DRIVERS.flatMap((driver) =>
    ['MikroORM', 'EntityManager', 'SqlEntityManager'].map(exportsOf(`@mikro-orm/${driver}`)),
  ),
  ...['MikroORM', 'EntityManager', 'MongoEntityManager'].map(exportsOf('@mikro-orm/mongodb')),
];

function contextToken(kind: string): TokenFor {
  return (invocation, context) =>
    invocation.evaluator.each(context ?? UNDEFINED, (single) =>
      isNullish(single) ? orm(kind) : text(invocation, single, `_${kind}`),
    );
}

const ormToken = contextToken('MikroORM');
const managerToken = contextToken('EntityManager');

function repositoryToken(invocation: Invocation, entities: Value, context: Value | undefined): Value {
  const { evaluator } = invocation;
  const entityName = evaluator.each(entities, (entity) => {
    if (entity.kind === 'primitive') return entity;
    const isSchema = entity.kind === 'external-call' && entity.callee.name === 'EntitySchema';
    if (!isSchema) return option(invocation, entity, 'name');
    const [schema] = entity.args;
    return orElse(
      invocation,
      option(invocation, option(invocation, schema, 'class'), 'name'),
      option(invocation, schema, 'name'),
    );
  });
  return evaluator.each(context ?? UNDEFINED, (single) =>
    isNullish(single)
      ? text(invocation, entityName, 'Repository')
      : text(invocation, entityName, 'Repository_', single),
  );
}

/** The repository classes that an entity's decorator names. */
function customRepositories(invocation: Invocation, entry: Item): Item[] {
  const { evaluator, site } = invocation;
  return where(entry, ({ kind }) => kind !== 'primitive').flatMap((one) => {
    const { value: entity } = one;
    if (entity.kind !== 'class') return [{ ...one, value: derived([entity]) }];
    return decoratorsOf(evaluator, entity).flatMap((decorator): Item[] => {
      if (decorator.opaque && decorator.opaque.cause !== 'external') return [{ ...one, value: decorator.opaque }];
      if (!/^@mikro-orm\/.*:Entity$/.test(decorator.id)) return [];
      return ['repository', 'customRepository']
        .flatMap((key) => alternativesOf(option(invocation, decorator.args[0], key)))
        .filter(({ value }) => !isNullish(value))
        .flatMap(({ value }) => where({ ...one, value: evaluator.call(value, [], site) }, (made) => !isNullish(made)));
    });
  });
}

function root(invocation: Invocation, isAsync: boolean): Value {
  const connect = (options: Value | undefined): Value => {
    const context = option(invocation, options, 'contextName');
    const mayBeDefault = alternativesOf(context).some(({ value }) => textOf(value) === undefined);
    const tokens = [ormToken, managerToken].flatMap((tokenFor) => connectionTokens(invocation, context, tokenFor));
    const core = dynamicModule(own('MikroOrmCoreModule'), {
      ...(isAsync ? asyncOptions(invocation, options, OPTIONS) : {}),
      global: true,
      offers: [...tokens, ...(mayBeDefault ? DRIVER_CLASSES : [])],
    });
    return dynamicModule(MikroOrmModule, { imports: [item(core, invocation.site)] });
  };
  return invocation.evaluator.each(invocation.args[0] ?? UNDEFINED, (options) =>
    options.kind === 'array' ? array(mapItems(options.items, connect)) : connect(options),
  );
}

const repository: Native = (invocation) =>
  repositoryToken(invocation, invocation.args[0] ?? UNDEFINED, invocation.args[1]);

export const mikroOrm: KnownPackage = {
  name,
  constants: { MIKRO_ORM_MODULE_OPTIONS: OPTIONS },
  modules: { MikroOrmModule: {}, MikroOrmCoreModule: {} },
  injectors: {
    InjectRepository: repository,
    InjectMikroORM: ofFirstArgument(ormToken),
    InjectEntityManager: ofFirstArgument(managerToken),
    InjectMikroORMs: () => primitive('MikroORMs'),
  },
  functions: {
    getRepositoryToken: repository,
    getMikroORMToken: ofFirstArgument(ormToken),
    getEntityManagerToken: ofFirstArgument(managerToken),
    'MikroOrmModule.forRoot': (invocation) => root(invocation, false),
    'MikroOrmModule.forRootAsync': (invocation) => root(invocation, true),
    'MikroOrmModule.forMiddleware': () =>
      dynamicModule(MikroOrmModule, { global: true, offers: [primitive('MikroORMs')] }),
    'MikroOrmModule.forFeature': (invocation) => {
      const { evaluator, args } = invocation;
      const [given = UNDEFINED, givenContext] = args;
      const inOptions = (key: string, otherwise: (single: Value) => Value): Value =>
        evaluator.each(given, (single) =>
          single.kind === 'object' ? option(invocation, single, key) : otherwise(single),
        );
      const entities = listed(
        invocation,
        inOptions('entities', (list) => list),
      );
      const context = orElse(
        invocation,
        givenContext,
        inOptions('contextName', () => UNDEFINED),
      );
      const repositories = mapItems(entities, (entity) => repositoryToken(invocation, entity, context));
      return dynamicModule(MikroOrmModule, {
        offers: [...repositories, ...entities.flatMap((entry) => customRepositories(invocation, entry))],
        providers: needing(repositories, managerToken(invocation, context)),
      });
    },
  },
};
