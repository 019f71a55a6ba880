import { describe, expect, it } from 'vitest';
import { ALWAYS } from '../../../../src/evaluate/condition.js';
import { appSource, modelOf } from './harness.js';

const PRELUDE = `
  import { CACHE_MANAGER, CacheModule, ConsoleLogger } from '@nestjs/common';
  import { BullModule, InjectQueue, WorkerHost } from '@nestjs/bullmq';
  import { ConditionalModule, ConfigModule, ConfigService, registerAs } from '@nestjs/config';
  import { CqrsModule } from '@nestjs/cqrs';
  import { JwtModule, JwtService } from '@nestjs/jwt';
  import { ClientsModule } from '@nestjs/microservices';
  import { InjectModel, MongooseModule } from '@nestjs/mongoose';
  import { AuthGuard } from '@nestjs/passport';
  import { InjectDataSource, InjectRepository, TypeOrmModule } from '@nestjs/typeorm';
  import { PrismaClient } from '@prisma/client';
  import { ClsModule } from 'nestjs-cls';
  import { InjectPinoLogger, LoggerModule } from 'nestjs-pino';
  import { PrismaModule, PrismaService } from 'nestjs-prisma';
  import { InjectRedis, RedisModule } from '@songkeys/nestjs-redis';
  import { Plugin, PluginService, unseen } from 'elsewhere';
  import { DataSource } from 'typeorm';
  class User {}
  const mail = registerAs('mail', () => ({}));`;

/** What becomes of one constructor parameter in a module with the given imports. */
async function outcome(imports, parameter, { base = '', files = {} } = {}) {
  const consumer = `@Injectable() class Consumer ${base && `extends ${base}`} { constructor(${parameter}) {} }`;
  const app = await modelOf(
    appSource(`${PRELUDE}\n${consumer}`, `imports: [${imports}], providers: [Consumer]`),
    files,
  );
  expect(app.rejections).toEqual([]);
  const injection = app.injections.find((one) => one.consumer.name === 'Consumer' && one.dependency.place === 0);
  return injection.status === 'missing' && injection.when !== ALWAYS ? 'sometimes missing' : injection.status;
}

describe('options that are conditional or cannot be read', () => {
  it.each([
    ['TypeOrmModule.forRoot(unseen())', 'source: DataSource', 'resolved'],
    ['TypeOrmModule.forRoot({ ...unseen() })', "@InjectDataSource('logs') source", 'unknown'],
    ['TypeOrmModule.forRoot(unseen())', '@InjectRepository(User) users', 'missing'],
    ['TypeOrmModule.forRoot(unseen())', 'config: ConfigService', 'missing'],
    ['TypeOrmModule.forFeature(unseen())', '@InjectRepository(User) users', 'unknown'],
    ['TypeOrmModule.forFeature(process.env.A ? [User] : [])', '@InjectRepository(User) users', 'sometimes missing'],
    ['MongooseModule.forFeature([{ name: unseen() }])', "@InjectModel('Cat') cats", 'unknown'],
    ['BullModule.registerQueue({ name: process.env.QUEUE })', "@InjectQueue('mail') queue", 'unknown'],
    ['BullModule.registerQueue({ name: process.env.QUEUE })', '@InjectQueue(process.env.QUEUE) queue', 'resolved'],
    ['BullModule.registerQueue({ name: process.env.QUEUE })', "@Inject('MAILER') mailer", 'missing'],
    ['BullModule.registerQueue(...unseen())', "@InjectQueue('mail') queue", 'unknown'],
    ["BullModule.registerQueue({ name: 'sms' })", "@InjectQueue('mail') queue", 'missing'],
    ['ClientsModule.register(unseen())', "@Inject('MATH') client", 'unknown'],
    [
      "ClientsModule.registerAsync(process.env.A ? [{ name: 'MATH', useFactory() {} }] : [])",
      "@Inject('MATH') client",
      'sometimes missing',
    ],
    ['JwtModule.registerAsync({ useClass: process.env.A ? Settings : undefined })', 'jwt: JwtService', 'resolved'],
    [
      'ConfigModule.forRoot({ load: [process.env.A ? mail : () => ({})] })',
      '@Inject(mail.KEY) config',
      'sometimes missing',
    ],
    ["ConditionalModule.registerWhen(JwtModule, 'USE_JWT')", 'jwt: JwtService', 'sometimes missing'],
    ['ClsModule.forRoot({ plugins: [new Plugin()] })', 'service: PluginService', 'unknown'],
    ['ClsModule.forRoot(), CqrsModule.forRoot()', "@Inject('MAILER') mailer", 'missing'],
    ['RedisModule.forRoot()', "@InjectRedis('jobs') redis", 'resolved'],
    ['', "@InjectRedis('jobs') redis", 'missing'],
    ['PrismaModule.forRoot(unseen())', 'prisma: PrismaService', 'resolved'],
    ['PrismaModule', "@Inject('MAILER') mailer", 'missing'],
    ['LoggerModule.forRoot()', "@InjectPinoLogger('Consumer') logger", 'resolved'],
    ['', "@InjectPinoLogger('Consumer') logger", 'missing'],
  ])('with %s, %s is %s', async (imports, parameter, expected) => {
    expect(await outcome(imports, parameter)).toBe(expected);
  });
});

describe('older versions', () => {
  it('finds the cache in @nestjs/common', async () => {
    expect(await outcome('CacheModule.register()', '@Inject(CACHE_MANAGER) cache')).toBe('resolved');
    expect(await outcome('', '@Inject(CACHE_MANAGER) cache')).toBe('missing');
  });

  it.each([
    ['^7.0.0', 'resolved'],
    ['^11.0.0', 'missing'],
  ])("in @nestjs/mongoose %s, another connection's model is %s", async (version, expected) => {
    const files = { 'package.json': JSON.stringify({ dependencies: { '@nestjs/mongoose': version } }) };
    const imports = "MongooseModule.forFeature([{ name: 'Cat' }], 'zoo')";
    expect(await outcome(imports, "@InjectModel('Cat') cats", { files })).toBe(expected);
  });
});

describe("a package's base class", () => {
  it.each([
    ["AuthGuard('jwt')", 'resolved'],
    ['ConsoleLogger', 'resolved'],
    ['WorkerHost', 'missing'],
    ['PrismaClient', 'missing'],
    ['Plugin', 'unknown'],
  ])('below %s, a first parameter that nothing provides is %s', async (base, expected) => {
    expect(await outcome('', 'config: ConfigService', { base })).toBe(expected);
  });
});
