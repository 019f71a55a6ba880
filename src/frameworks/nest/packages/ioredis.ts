import { type Native, primitive, textOf, type Value } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { connectionTokens, ofFirstArgument, type TokenFor } from './connections.js';
import { exportsOf, type KnownPackage, orElse, symbolOf, text, unlessOff } from './describe.js';

const KINDS = ['Redis', 'Cluster'];
const DEFAULT = primitive('default');

/** One package and its forks. Some versions provide a client for each namespace that a decorator names. */
function redisAndCluster(name: string, hasClients: boolean): KnownPackage {
  const own = exportsOf(name);
  // Any namespace is provided once it is asked for, so one token stands for all but the default.
  const clientToken = (kind: string, isDefault: boolean): Value =>
    isDefault ? primitive(`${kind}Module:default`) : symbolOf(name, `a named ${kind} client`);
  const clientOf =
    (kind: string): Native =>
    ({ args: [namespace = DEFAULT] }) =>
      clientToken(kind, textOf(namespace) === 'default');
  const forRoot = (kind: string): Record<string, Native> =>
    configurable(own(`${kind}Module.forRoot`), symbolOf(name, `${kind} options`), (invocation) => ({
      global: unlessOff(invocation, invocation.args[1]),
      offers: [
        own(`${kind}Service`),
        ...(hasClients ? [own(`${kind}Manager`), clientToken(kind, true), clientToken(kind, false)] : []),
      ],
    }));
  const byKind = (key: (kind: string) => string): Record<string, Native> =>
    Object.fromEntries(hasClients ? KINDS.map((kind) => [key(kind), clientOf(kind)]) : []);
  return {
    name,
    constants: hasClients ? { DEFAULT_REDIS_NAMESPACE: DEFAULT, DEFAULT_CLUSTER_NAMESPACE: DEFAULT } : {},
    modules: { RedisModule: {}, ClusterModule: {} },
    injectors: byKind((kind) => `Inject${kind}`),
    functions: { ...forRoot('Redis'), ...forRoot('Cluster'), ...byKind((kind) => `get${kind}Token`) },
  };
}

function singleRedis(name: string): KnownPackage {
  const own = exportsOf(name);
  const tokenOf =
    (suffix: string): TokenFor =>
    (invocation, connection) =>
      text(invocation, orElse(invocation, connection, DEFAULT), `_IORedisModule${suffix}Token`);
  const [clientToken, optionsToken] = [tokenOf('Connection'), tokenOf('Options')];
  return {
    name,
    modules: { RedisModule: {}, RedisCoreModule: {} },
    injectors: { InjectRedis: ofFirstArgument(clientToken) },
    functions: {
      getRedisConnectionToken: ofFirstArgument(clientToken),
      getRedisOptionsToken: ofFirstArgument(optionsToken),
      ...configurable(
        own('RedisModule.forRoot'),
        symbolOf(name, 'options'),
        (invocation) => ({
          global: true,
          offers: [clientToken, optionsToken].flatMap((token) =>
            connectionTokens(invocation, invocation.args[1], token),
          ),
        }),
        own('RedisCoreModule'),
      ),
    },
  };
}

export const IOREDIS_PACKAGES: readonly KnownPackage[] = [
  redisAndCluster('@nestjs-labs/nestjs-ioredis', false),
  redisAndCluster('@liaoliaots/nestjs-redis', true),
  redisAndCluster('@songkeys/nestjs-redis', true),
  singleRedis('@nestjs-modules/ioredis'),
];
