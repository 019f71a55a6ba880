import { lineageOf } from '../../../evaluate/classes.js';
import { pure } from '../../../evaluate/operators.js';
import {
  type ClassValue,
  type Invocation,
  idOf,
  type Native,
  primitive,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { type Configure, configurable } from './async-options.js';
import { byConnection, connectionTokens, needing } from './connections.js';
import { dynamicModule, exportsOf, type KnownPackage, listed, option, orElse, text, versionOf } from './describe.js';

const name = '@nestjs/typeorm';
const own = exportsOf(name);
const orm = exportsOf('typeorm');
const REPOSITORIES = ['Repository', 'TreeRepository', 'MongoRepository', 'AbstractRepository'];

function sourceToken(invocation: Invocation, source: Value | undefined, kind: string): Value {
  return byConnection(invocation, source, orm(kind), (given) => text(invocation, given, kind));
}

function isCustomRepository({ evaluator }: Invocation, entity: ClassValue): boolean {
  const { base } = lineageOf(evaluator, entity);
  if (base?.kind === 'external' && base.package === 'typeorm') return REPOSITORIES.includes(base.name);
  return base !== undefined && /Repo(sitory)?$/.test(entity.name);
}

function repositoryToken(invocation: Invocation, entities: Value, source: Value | undefined): Value {
  const prefix = byConnection(invocation, source, primitive(''), (given) => text(invocation, given, '_'));
  return invocation.evaluator.each(entities, (entity) => {
    if (entity.kind === 'class') {
      if (!isCustomRepository(invocation, entity))
        return text(invocation, prefix, option(invocation, entity, 'name'), 'Repository');
      return byConnection(invocation, source, entity, () => text(invocation, prefix, entity.name));
    }
    // Nest throws on an entity that is still undefined.
    if (entity.kind === 'primitive') return invocation.evaluator.misuse(entity);
    if (entity.kind !== 'external-call' || idOf(entity.callee) !== 'typeorm:EntitySchema') {
      return pure('getRepositoryToken', [entity, prefix]);
    }
    const [schema] = entity.args;
    const target = option(invocation, option(invocation, schema, 'target'), 'name');
    return text(invocation, prefix, orElse(invocation, target, option(invocation, schema, 'name')), 'Repository');
  });
}

const connect: Configure = (invocation, options) => {
  const source = orElse(invocation, invocation.args[1], option(invocation, options, 'name'));
  const offers = ['DataSource', 'Connection', 'EntityManager'].flatMap((kind) =>
    connectionTokens(invocation, source, (_, given) => sourceToken(invocation, given, kind)),
  );
  return { global: true, offers };
};

const dataSource: Native = (invocation) => sourceToken(invocation, invocation.args[0], 'DataSource');
const entityManager: Native = (invocation) => sourceToken(invocation, invocation.args[0], 'EntityManager');
const repository: Native = (invocation) =>
  repositoryToken(invocation, invocation.args[0] ?? UNDEFINED, invocation.args[1]);

export const nestTypeorm: KnownPackage = {
  name,
  modules: { TypeOrmModule: {}, TypeOrmCoreModule: {} },
  injectors: {
    InjectRepository: repository,
    InjectDataSource: dataSource,
    InjectConnection: dataSource,
    InjectEntityManager: entityManager,
  },
  functions: {
    getRepositoryToken: repository,
    getDataSourceToken: dataSource,
    getConnectionToken: dataSource,
    getEntityManagerToken: entityManager,
    ...configurable(own('TypeOrmModule.forRoot'), primitive('TypeOrmModuleOptions'), connect, own('TypeOrmCoreModule')),
    'TypeOrmModule.forFeature': (invocation) => {
      const [entities, source] = invocation.args;
      const offers = listed(invocation, entities).map((entry) => ({
        ...entry,
        value: invocation.evaluator.under(entry.when, () => repositoryToken(invocation, entry.value, source)),
      }));
      // Before version 9 the repositories may need `Connection` instead.
      const isCertain = (versionOf(invocation, name) ?? 9) >= 9;
      const providers = isCertain ? needing(offers, sourceToken(invocation, source, 'DataSource')) : [];
      return dynamicModule(own('TypeOrmModule'), { offers, providers });
    },
  },
};

export const typeorm: KnownPackage = {
  name: 'typeorm',
  classes: Object.fromEntries(REPOSITORIES.map((base) => [base, {}])),
};
