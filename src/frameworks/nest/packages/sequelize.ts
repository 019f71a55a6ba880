import { external, type Invocation, type Native, primitive, type Value } from '../../../evaluate/value.js';
import { type Configure, configurable } from './async-options.js';
import { byConnection, connectionTokens, needing, ofFirstArgument, type TokenFor } from './connections.js';
import { dynamicModule, exportsOf, type KnownPackage, listed, mapItems, option, text } from './describe.js';

const name = '@nestjs/sequelize';
const own = exportsOf(name);

const connectionToken: TokenFor = (invocation, connection) =>
  byConnection(invocation, connection, external('sequelize-typescript', 'Sequelize'), (given) =>
    text(invocation, given, 'Connection'),
  );

function modelToken(invocation: Invocation, model: Value | undefined, connection: Value | undefined): Value {
  const prefix = byConnection(invocation, connection, primitive(''), (given) => text(invocation, given, '_'));
  return text(invocation, prefix, option(invocation, model, 'name'), 'Repository');
}

const model: Native = (invocation) => modelToken(invocation, invocation.args[0], invocation.args[1]);

const connect: Configure = (invocation, options) => ({
  global: true,
  offers: connectionTokens(invocation, option(invocation, options, 'name'), connectionToken),
});

export const sequelize: KnownPackage = {
  name,
  modules: { SequelizeModule: {}, SequelizeCoreModule: {} },
  injectors: { InjectModel: model, InjectConnection: ofFirstArgument(connectionToken) },
  functions: {
    getModelToken: model,
    getConnectionToken: ofFirstArgument(connectionToken),
    ...configurable(
      own('SequelizeModule.forRoot'),
      primitive('SequelizeModuleOptions'),
      connect,
      own('SequelizeCoreModule'),
    ),
    'SequelizeModule.forFeature': (invocation) => {
      const [models, connection] = invocation.args;
      const offers = mapItems(listed(invocation, models), (entity) => modelToken(invocation, entity, connection));
      return dynamicModule(own('SequelizeModule'), {
        offers,
        providers: needing(offers, connectionToken(invocation, connection)),
      });
    },
  },
};
