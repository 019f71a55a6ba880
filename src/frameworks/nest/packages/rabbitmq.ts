import { asyncOptions, dynamicModule, exportsOf, type KnownPackage, symbolOf } from './describe.js';

const name = '@golevelup/nestjs-rabbitmq';
const own = exportsOf(name);
const RabbitMQModule = own('RabbitMQModule');

export const rabbitmq: KnownPackage = {
  name,
  modules: { RabbitMQModule: { offers: [own('AmqpConnection'), own('AmqpConnectionManager')] } },
  functions: {
    'RabbitMQModule.forRoot': () => dynamicModule(RabbitMQModule, {}),
    // Older versions take the module's class before the options.
    'RabbitMQModule.forRootAsync': (invocation) =>
      dynamicModule(RabbitMQModule, asyncOptions(invocation, invocation.args.at(-1), symbolOf(name, 'options'))),
  },
};
