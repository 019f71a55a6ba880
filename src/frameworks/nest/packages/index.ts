import type { Library } from '../../../evaluate/evaluator.js';
import { idOf, type Native, type ObjectValue, type Value } from '../../../evaluate/value.js';
import { accessControl } from './access-control.js';
import { axios } from './axios.js';
import { bull, bullShared } from './bull.js';
import { bullBoard } from './bull-board.js';
import { bullmq } from './bullmq.js';
import { cacheManager } from './cache-manager.js';
import { cls } from './cls.js';
import { command } from './command.js';
import { common } from './common.js';
import { config } from './config.js';
import { core } from './core.js';
import { cqrs } from './cqrs.js';
import { type ClassDescription, type KnownPackage, metadataObject } from './describe.js';
import { eventEmitter } from './event-emitter.js';
import { graphql } from './graphql.js';
import { i18n } from './i18n.js';
import { IOREDIS_PACKAGES } from './ioredis.js';
import { jwt } from './jwt.js';
import { knex } from './knex.js';
import { kysely } from './kysely.js';
import { mailer } from './mailer.js';
import { microservices } from './microservices.js';
import { mikroOrm } from './mikro-orm.js';
import { mongoose } from './mongoose.js';
import { morgan } from './morgan.js';
import {
  multiversxCache,
  multiversxCommon,
  multiversxElastic,
  multiversxHttp,
  multiversxMonitoring,
} from './multiversx.js';
import { nestRouter } from './nest-router.js';
import { otel } from './otel.js';
import { passport } from './passport.js';
import { pino } from './pino.js';
import { platformExpress } from './platform-express.js';
import { nestjsPrisma, prisma } from './prisma.js';
import { prometheus } from './prometheus.js';
import { discovery, rabbitmq } from './rabbitmq.js';
import { requestContext } from './request-context.js';
import { schedule } from './schedule.js';
import { sendgrid } from './sendgrid.js';
import { sentry } from './sentry.js';
import { sequelize } from './sequelize.js';
import { serveStatic } from './serve-static.js';
import { terminus } from './terminus.js';
import { throttler } from './throttler.js';
import { nestTypeorm, typeorm } from './typeorm.js';
import { winston } from './winston.js';

export const KNOWN_PACKAGES: readonly KnownPackage[] = [
  accessControl,
  axios,
  bullBoard,
  bull,
  bullShared,
  bullmq,
  cacheManager,
  cls,
  command,
  common,
  config,
  core,
  cqrs,
  eventEmitter,
  graphql,
  i18n,
  ...IOREDIS_PACKAGES,
  jwt,
  knex,
  kysely,
  mailer,
  microservices,
  mikroOrm,
  mongoose,
  morgan,
  multiversxMonitoring,
  multiversxCommon,
  multiversxHttp,
  multiversxElastic,
  multiversxCache,
  nestRouter,
  otel,
  passport,
  pino,
  platformExpress,
  prisma,
  nestjsPrisma,
  prometheus,
  discovery,
  rabbitmq,
  requestContext,
  schedule,
  sendgrid,
  sentry,
  sequelize,
  serveStatic,
  terminus,
  throttler,
  nestTypeorm,
  typeorm,
  winston,
];

function byId<T>(part: (known: KnownPackage) => Record<string, T> | undefined): Map<string, T> {
  return new Map(
    KNOWN_PACKAGES.flatMap((known) =>
      Object.entries(part(known) ?? {}).map(([name, entry]): [string, T] => [`${known.name}:${name}`, entry]),
    ),
  );
}

const constants = byId((known) => known.constants);
const functions = byId((known) => known.functions);
const injectors = byId((known) => known.injectors);
const modules = byId((known) => known.modules);
const classes = byId((known) => known.classes);

export const NEST_LIBRARY: Library = {
  constant: (id) => constants.get(id),
  behaviour: (id) => functions.get(id),
};

export function injectorFor(decoratorId: string): Native | undefined {
  return injectors.get(decoratorId);
}

export function describedModule(type: Value): ObjectValue | undefined {
  const description = type.kind === 'external' ? modules.get(idOf(type)) : undefined;
  return description && metadataObject(description);
}

export function describedClass(type: Value): ClassDescription | undefined {
  if (type.kind === 'external-call') return classes.get(`${idOf(type.callee)}()`);
  if (type.kind !== 'external') return undefined;
  return type.package === 'global' || modules.has(idOf(type)) ? {} : classes.get(idOf(type));
}
