export interface Samples {
  /** Imports and declarations. The package itself is `p`. */
  prelude?: string;
  /** Lists of imports. `ASYNC` stands for each way to give asynchronous options. */
  imports?: string[];
  /** Parameter decorators. */
  decorators?: string[];
  /** Tokens that are offered because another version, driver or method has them. */
  extra?: RegExp;
  /** Tokens that the package exports from a module and not from its code, so that no app can name them. */
  internal?: RegExp;
  /** What is described but not installed, such as the exports of older versions. */
  absent?: string[];
  /** Set when the package's asynchronous options do not take both `useClass` and `useExisting`. */
  factoryOnly?: true;
  /** Where the description's exports are, when not at the package's root. */
  entry?: string;
}

const pair = (method: string, options = '') => [
  `p.${method}({ ${options} })`,
  `p.${method}Async({ ASYNC, ${options} })`,
];
const flagged = (method: string, flag: string) => [...pair(method), ...pair(method, `${flag}: true`)];

const queues = [
  ...pair('BullModule.forRoot'),
  "p.BullModule.forRoot('other', {})",
  "p.BullModule.forRootAsync('other', { ASYNC })",
  "p.BullModule.registerQueue({ name: 'mail' }, {}, ...[{ name: 'sms' }])",
  "p.BullModule.registerQueueAsync({ name: 'mail', ASYNC })",
];
const queueTokens = [
  "p.InjectQueue('mail')",
  'p.InjectQueue()',
  "Inject(p.getQueueToken('mail'))",
  "Inject(p.getQueueOptionsToken('mail'))",
  'Inject(p.getSharedConfigToken())',
];
const redis = 'config: { lazyConnect: true }';

const redisAndCluster = [
  ...pair('RedisModule.forRoot'),
  ...pair('ClusterModule.forRoot'),
  'p.RedisModule.forRoot({}, false)',
];

export const SAMPLES: Record<string, Samples> = {
  '@nestjs/common': {
    absent: [
      'CacheModule',
      'CacheInterceptor',
      'CACHE_MANAGER',
      'CACHE_MODULE_OPTIONS',
      'HttpModule',
      'HttpService',
      'AXIOS_INSTANCE_TOKEN',
    ],
    prelude: `
      const built = new p.ConfigurableModuleBuilder({ moduleName: 'MailSender' })
        .setExtras({ everywhere: false }, (definition, { everywhere }) => ({ ...definition, global: everywhere }))
        .setClassMethodName('forRoot')
        .build();
      @Module({ exports: [built.MODULE_OPTIONS_TOKEN] }) class MailModule extends built.ConfigurableModuleClass {}`,
    imports: [
      'MailModule.forRoot({})',
      'MailModule.forRoot({ everywhere: true })',
      'MailModule.forRootAsync({ ASYNC })',
    ],
  },
  '@nestjs/core': { imports: ['p.DiscoveryModule', 'p.RouterModule.register([])'] },
  '@nestjs/config': {
    prelude: `const mail = p.registerAs('mail', () => ({}));`,
    imports: [
      'p.ConfigModule',
      'p.ConfigModule.forRoot({ ignoreEnvFile: true })',
      'p.ConfigModule.forRoot({ ignoreEnvFile: true, isGlobal: true, load: [mail] })',
      'p.ConfigModule.forFeature(mail)',
      'p.ConfigModule.forRoot({ ignoreEnvFile: true }), p.ConditionalModule.registerWhen(SettingsModule, () => true)',
      'p.ConfigModule.forRoot({ ignoreEnvFile: true }), p.ConditionalModule.registerWhen(SettingsModule, () => false)',
    ],
    decorators: ['Inject(mail.KEY)', "Inject(p.getConfigToken('mail'))"],
    internal: /^CONFIG_SERVICE$/,
  },
  '@nestjs/typeorm': {
    prelude: `
      import { BaseEntity, EntitySchema, Repository } from 'typeorm';
      class User extends BaseEntity {}
      export class Users extends Repository<User> {}
      const schema = new EntitySchema({ name: 'Post', columns: {} });`,
    imports: [
      ...pair('TypeOrmModule.forRoot'),
      "p.TypeOrmModule.forRoot({ name: 'logs' }), p.TypeOrmModule.forFeature([User, Users], 'logs')",
      "p.TypeOrmModule.forRoot({}, 'audit')",
      'p.TypeOrmModule.forRoot(), p.TypeOrmModule.forFeature([User, Users, schema])',
      'p.TypeOrmModule.forFeature([User])',
    ],
    decorators: [
      'p.InjectRepository(User)',
      'p.InjectRepository(Users)',
      "p.InjectRepository(schema, { name: 'logs' })",
      "Inject(p.getRepositoryToken(User, 'default'))",
      'p.InjectDataSource()',
      "p.InjectConnection('logs')",
      "p.InjectEntityManager('logs')",
      'Inject(p.getEntityManagerToken())',
      "Inject(p.getDataSourceToken('logs'))",
    ],
    extra: /Connection$/,
    absent: ['getConnectionToken'],
  },
  typeorm: { absent: ['AbstractRepository'] },
  '@nestjs/mongoose': {
    imports: [
      'p.MongooseModule.forRootAsync({ ASYNC })',
      "p.MongooseModule.forRoot(''), p.MongooseModule.forFeature([{ name: 'Cat', discriminators: [{ name: 'Lion' }] }])",
      "p.MongooseModule.forRoot('', { connectionName: 'zoo' }), p.MongooseModule.forFeature([{ name: 'Cat' }], 'zoo')",
      "p.MongooseModule.forRoot(''), p.MongooseModule.forFeatureAsync([{ name: 'Cat', imports: [SettingsModule], inject: [Settings] }])",
      "p.MongooseModule.forRoot(''), p.MongooseModule.forFeatureAsync([{ name: 'Cat', inject: [Settings] }])",
      "p.MongooseModule.forRoot(''), p.MongooseModule.forFeature([{ name: 'Cat' }], 'zoo')",
    ],
    decorators: [
      "p.InjectModel('Cat')",
      "Inject(p.getModelToken('Cat', 'zoo'))",
      'p.InjectConnection()',
      "Inject(p.getConnectionToken('zoo'))",
    ],
  },
  '@nestjs/sequelize': {
    prelude: 'class User {}',
    imports: [
      ...pair('SequelizeModule.forRoot'),
      'p.SequelizeModule.forRoot({}), p.SequelizeModule.forFeature([User])',
      "p.SequelizeModule.forRoot({ name: 'logs' }), p.SequelizeModule.forFeature([User], 'logs')",
      'p.SequelizeModule.forFeature([User])',
    ],
    decorators: [
      'p.InjectModel(User)',
      "Inject(p.getModelToken(User, 'logs'))",
      'p.InjectConnection()',
      "Inject(p.getConnectionToken('logs'))",
    ],
  },
  '@mikro-orm/nestjs': {
    prelude: `
      import { Entity, EntityRepository } from '@mikro-orm/core';
      import { PostgreSqlDriver as driver } from '@mikro-orm/postgresql';
      export class Users extends EntityRepository<User> {}
      const Stored = (options) => (target) => { Entity(options)(target); };
      @Stored({ repository: () => Users }) class User {}
      @Entity() class Post {}`,
    imports: [
      ...pair('MikroOrmModule.forRoot', 'driver'),
      'p.MikroOrmModule.forRoot({ driver, entities: [User] })',
      'p.MikroOrmModule.forRoot({ driver }), p.MikroOrmModule.forFeature([User, Post])',
      "...p.MikroOrmModule.forRoot([{ driver, contextName: 'logs' }]), p.MikroOrmModule.forFeature({ entities: [Post], contextName: 'logs' }), p.MikroOrmModule.forMiddleware()",
      'p.MikroOrmModule.forFeature([Post])',
    ],
    decorators: [
      'p.InjectRepository(User)',
      "Inject(p.getRepositoryToken(User, 'logs'))",
      "p.InjectMikroORM('logs')",
      "p.InjectEntityManager('logs')",
      "Inject(p.getMikroORMToken('logs'))",
      "Inject(p.getEntityManagerToken('logs'))",
      'p.InjectMikroORMs()',
    ],
    extra: /^(MikroORM|(Sql|Mongo)?EntityManager)$/,
  },
  '@nestjs/bull': { imports: queues, decorators: queueTokens },
  '@nestjs/bull-shared': { decorators: ["Inject(p.getQueueToken('mail'))"] },
  '@nestjs/bullmq': {
    imports: [...queues, ...pair('BullModule.registerFlowProducer', "name: 'flow'")],
    decorators: [
      ...queueTokens,
      "p.InjectFlowProducer('flow')",
      'Inject(p.getFlowProducerToken())',
      "Inject(p.getFlowProducerOptionsToken('flow'))",
    ],
  },
  '@nestjs/cqrs': { imports: ['p.CqrsModule', ...pair('CqrsModule.forRoot')], extra: /^CQRS_MODULE_OPTIONS$/ },
  '@nestjs/cache-manager': { imports: flagged('CacheModule.register', 'isGlobal') },
  '@nestjs/jwt': { imports: ['p.JwtModule', ...flagged('JwtModule.register', 'global')] },
  '@nestjs/passport': { imports: ['p.PassportModule', ...pair('PassportModule.register')] },
  '@nestjs/axios': { imports: ['p.HttpModule', ...flagged('HttpModule.register', 'global')] },
  '@nestjs/event-emitter': {
    imports: [
      'p.EventEmitterModule',
      'p.EventEmitterModule.forRoot()',
      'p.EventEmitterModule.forRoot({ global: false })',
    ],
  },
  '@nestjs/schedule': { imports: pair('ScheduleModule.forRoot') },
  '@nestjs/throttler': {
    imports: ['p.ThrottlerModule', ...pair('ThrottlerModule.forRoot')],
    decorators: [
      'p.InjectThrottlerOptions()',
      'p.InjectThrottlerStorage()',
      'Inject(p.getOptionsToken())',
      'Inject(p.getStorageToken())',
    ],
  },
  '@nestjs/terminus': {
    imports: ['p.TerminusModule', ...pair('TerminusModule.forRoot')],
    extra: /^DNSHealthIndicator$/,
  },
  '@nestjs/graphql': {
    prelude: 'class driver {}',
    imports: [
      'p.GraphQLSchemaBuilderModule',
      'p.GraphQLModule.forRoot({ driver })',
      'p.GraphQLModule.forRootAsync({ driver, ASYNC })',
    ],
  },
  '@nestjs/microservices': {
    imports: [
      "p.ClientsModule.register([{ name: 'MATH' }, { name: 'MAIL' }])",
      "p.ClientsModule.register({ isGlobal: true, clients: [{ name: 'MATH' }] })",
      "p.ClientsModule.registerAsync([{ name: 'MATH', ASYNC }])",
      "p.ClientsModule.registerAsync({ isGlobal: true, clients: [{ name: 'MATH', ASYNC }] })",
    ],
  },
  '@nestjs/platform-express': { imports: pair('MulterModule.register') },
  '@nestjs/serve-static': { imports: pair('ServeStaticModule.forRoot'), extra: /^SERVE_STATIC_MODULE_OPTIONS$/ },
  'nestjs-kysely': {
    imports: [
      ...pair('KyselyModule.forRoot'),
      ...pair('KyselyModule.forRoot', "namespace: 'logs'"),
      "p.KyselyModule.forRoot([{ namespace: 'a' }, { namespace: 'b' }])",
    ],
    decorators: ['p.InjectKysely()', "Inject(p.KYSELY_MODULE_CONNECTION_TOKEN('logs'))"],
  },
  'nest-knexjs': {
    imports: [
      ...pair('KnexModule.forRoot'),
      "p.KnexModule.forRoot({ name: 'logs' })",
      "p.KnexModule.forRoot({}, 'logs')",
    ],
    decorators: ['p.InjectConnection()', "p.InjectModel('logs')", "Inject(p.getConnectionToken({ name: 'logs' }))"],
  },
  'nestjs-cls': {
    prelude: '@p.InjectableProxy() export class Tenant {}',
    imports: [
      'p.ClsModule',
      ...flagged('ClsModule.forRoot', 'global'),
      'p.ClsModule.forRoot({ proxyProviders: [Tenant] })',
      'p.ClsModule.forFeature(Tenant)',
      'p.ClsModule.forFeatureAsync({ useClass: Tenant })',
      "p.ClsModule.forFeatureAsync({ provide: 'tenant', global: true, ASYNC })",
      "p.ClsModule.forFeatureAsync({ provide: 'tenant', extraProviders: [Settings], inject: [Settings, p.ClsService], useFactory: () => ({}) })",
    ],
    decorators: ['p.InjectCls()'],
    internal: /^ClsPluginsHooksHost$/,
    factoryOnly: true,
  },
  'nestjs-pino': {
    imports: [
      ...pair('LoggerModule.forRoot'),
      'p.LoggerModule.forRootAsync({ providers: [Settings], inject: [Settings], useFactory: () => ({}) })',
    ],
    factoryOnly: true,
  },
  'nest-winston': { imports: pair('WinstonModule.forRoot'), extra: /^WinstonModuleOptions$/, factoryOnly: true },
  '@nestjs-labs/nestjs-ioredis': { imports: redisAndCluster },
  '@liaoliaots/nestjs-redis': {
    imports: redisAndCluster,
    extra: /Manager$|:default$|client$/,
    absent: [
      'InjectRedis',
      'InjectCluster',
      'getRedisToken',
      'getClusterToken',
      'DEFAULT_REDIS_NAMESPACE',
      'DEFAULT_CLUSTER_NAMESPACE',
    ],
  },
  '@songkeys/nestjs-redis': {
    prelude: 'class Clients { constructor(@p.InjectRedis() redis, @p.InjectCluster() cluster) {} }',
    imports: redisAndCluster,
    decorators: [
      'p.InjectRedis()',
      "p.InjectCluster('default')",
      "Inject(p.getRedisToken('default'))",
      'Inject(p.getClusterToken(p.DEFAULT_CLUSTER_NAMESPACE))',
    ],
    extra: /client$/,
  },
  '@nestjs-modules/ioredis': {
    imports: [
      ...pair('RedisModule.forRoot', "type: 'single', options: { lazyConnect: true }"),
      "p.RedisModule.forRoot({ type: 'single', options: { lazyConnect: true } }, 'jobs')",
    ],
    decorators: [
      'p.InjectRedis()',
      "p.InjectRedis('jobs')",
      'Inject(p.getRedisConnectionToken())',
      "Inject(p.getRedisOptionsToken('jobs'))",
    ],
    extra: /OptionsToken$/,
  },
  '@nestjs-modules/mailer': { imports: pair('MailerModule.forRoot') },
  '@willsoto/nestjs-prometheus': {
    prelude: `
      const metrics = [
        p.makeCounterProvider({ name: 'sent' }),
        p.makeGaugeProvider({ name: 'open' }),
        p.makeHistogramProvider({ name: 'wait' }),
        p.makeSummaryProvider({ name: 'size' }),
      ];
      @Module({ providers: metrics, exports: metrics }) class MetricsModule {}
      const defaultMetrics = { enabled: false };`,
    imports: [
      ...pair('PrometheusModule.register', 'defaultMetrics'),
      ...pair('PrometheusModule.register', 'defaultMetrics, global: true'),
      'MetricsModule',
    ],
    decorators: ["p.InjectMetric('sent')", "Inject(p.getToken('open'))"],
    extra: /^(Pushgateway|PROMETHEUS_OPTIONS)$/,
    internal: /^PROMETHEUS_OPTIONS$/,
  },
  'nest-access-control': {
    imports: ['p.AccessControlModule.forRoles(new p.RolesBuilder())', 'p.AccessControlModule.forRootAsync({ ASYNC })'],
    decorators: ['p.InjectRolesBuilder()'],
    factoryOnly: true,
  },
  '@bull-board/nestjs': {
    prelude: 'class adapter {}',
    imports: [
      ...pair('BullBoardModule.forRoot', 'adapter'),
      'p.BullBoardModule.forRoot({ adapter }), p.BullBoardModule.forFeature()',
    ],
    decorators: ['p.InjectBullBoard()'],
    factoryOnly: true,
  },
  'nestjs-i18n': {
    imports: pair('I18nModule.forRoot', 'loaderOptions: {}'),
    extra: /^I18nRequestScopeService$/,
    factoryOnly: true,
  },
  '@sentry/nestjs': { entry: '@sentry/nestjs/setup', imports: ['p.SentryModule.forRoot()'], extra: /^SentryService$/ },
  'nestjs-otel': { imports: pair('OpenTelemetryModule.forRoot') },
  '@ntegral/nestjs-sendgrid': {
    imports: pair('SendGridModule.forRoot', "apiKey: 'SG.key'"),
    decorators: ['p.InjectSendGrid()'],
  },
  '@golevelup/nestjs-rabbitmq': { imports: pair('RabbitMQModule.forRoot') },
  '@golevelup/nestjs-discovery': { imports: ['p.DiscoveryModule'] },
  // The client exists only once Prisma has generated it.
  '@prisma/client': { absent: ['PrismaClient'] },
  'nestjs-prisma': {
    absent: [
      'PrismaModule',
      'CustomPrismaModule',
      'PrismaService',
      'PRISMA_SERVICE_OPTIONS',
      'CUSTOM_PRISMA_CLIENT',
      'providePrismaClientExceptionFilter',
    ],
  },
  'nestjs-command': { imports: ['p.CommandModule'] },
  'nest-morgan': { imports: ['p.MorganModule'], absent: ['MorganModule.forRoot'] },
  'nestjs-request-context': { imports: ['p.RequestContextModule'] },
  'nest-router': { imports: ['p.RouterModule.forRoutes([])'] },
  '@multiversx/sdk-nestjs-monitoring': { imports: ['p.MetricsModule'] },
  '@multiversx/sdk-nestjs-common': { imports: ['p.LoggingModule'] },
  '@multiversx/sdk-nestjs-http': { imports: pair('ApiModule.forRoot'), factoryOnly: true },
  '@multiversx/sdk-nestjs-elastic': {
    prelude: "import { ApiModule } from '@multiversx/sdk-nestjs-http';",
    imports: pair('ElasticModule.forRoot').map((call) => `ApiModule.forRoot({}), ${call}`),
    factoryOnly: true,
  },
  '@multiversx/sdk-nestjs-cache': {
    imports: [
      ...pair('CacheModule.forRoot', redis),
      ...pair('RedisCacheModule.forRoot', redis),
      'p.InMemoryCacheModule.forRoot()',
    ],
    factoryOnly: true,
  },
};
