import { asyncOptions } from './async-options.js';
import { dynamicModule, exportsOf, type KnownPackage, symbolOf } from './describe.js';

const name = '@golevelup/nestjs-rabbitmq';
const own = exportsOf(name);
const RabbitMQModule = own('RabbitMQModule');

const discovered = exportsOf('@golevelup/nestjs-discovery');

export const discovery: KnownPackage = {
  name: '@golevelup/nestjs-discovery',
  modules: { DiscoveryModule: { global: true, offers: [discovered('DiscoveryService')] } },
};

export const rabbitmq: KnownPackage = {
  name,
  modules: {
    RabbitMQModule: {
      imports: [discovered('DiscoveryModule')],
      offers: [own('AmqpConnection'), own('AmqpConnectionManager')],
    },
  },
  functions: {
    'RabbitMQModule.forRoot': () => dynamicModule(RabbitMQModule, {}),
    // Older versions take the module's class before the options.
    'RabbitMQModule.forRootAsync': (invocation) =>
      dynamicModule(RabbitMQModule, asyncOptions(invocation, invocation.args.at(-1), symbolOf(name, 'options'))),
  },
};
