import { createHook } from 'node:async_hooks';
import { createRequire } from 'node:module';
import { Server, Socket } from 'node:net';

const { cache } = createRequire(import.meta.url);

/** These keep registries of entities and GraphQL types, which one app must not leave to the next. */
const STATEFUL_PACKAGE = /node_modules[\\/](@nestjs[\\/](typeorm|sequelize|graphql)|@mikro-orm[\\/]nestjs)[\\/]/;
const STATEFUL_GLOBALS = ['GqlTypeMetadataStorage', 'typeormMetadataArgsStorage'];

/** Keeps apps off the network and from ending the process. Returns a function that clears up after an app. */
export function enterSandbox(): () => void {
  Server.prototype.listen = function (this: Server) {
    return this;
  };
  Socket.prototype.connect = function (this: Socket) {
    return Object.assign(this, { connecting: true });
  };
  process.exit = (code) => {
    throw new Error(`The app called process.exit(${code ?? ''}).`);
  };

  const timers = new Set<NodeJS.Timeout>();
  createHook({
    init(_id, type, _trigger, resource) {
      if (type === 'Timeout') timers.add(resource as NodeJS.Timeout);
    },
  }).enable();

  const environment = { ...process.env };
  return () => {
    for (const timer of timers) clearTimeout(timer);
    timers.clear();
    process.env = { ...environment };
    for (const path of Object.keys(cache)) if (STATEFUL_PACKAGE.test(path)) delete cache[path];
    for (const name of STATEFUL_GLOBALS) Reflect.deleteProperty(globalThis, name);
  };
}
