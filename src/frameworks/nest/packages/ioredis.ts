import type { Native } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage, symbolOf, unlessOff } from './describe.js';

const name = '@nestjs-labs/nestjs-ioredis';
const own = exportsOf(name);

function forRoot(kind: string): Record<string, Native> {
  return configurable(own(`${kind}Module.forRoot`), symbolOf(name, `${kind} options`), (invocation) => ({
    global: unlessOff(invocation, invocation.args[1]),
    offers: [own(`${kind}Service`)],
  }));
}

export const ioredis: KnownPackage = {
  name,
  modules: { RedisModule: {}, ClusterModule: {} },
  functions: { ...forRoot('Redis'), ...forRoot('Cluster') },
};
