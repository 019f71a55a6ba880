import { primitive } from '../../../evaluate/value.js';
import { type Configure, configurable } from './async-options.js';
import { byConnection, connectionTokens, ofFirstArgument, type TokenFor } from './connections.js';
import { exportsOf, type KnownPackage, option, orElse, text } from './describe.js';

const name = 'nest-knexjs';
const own = exportsOf(name);

const connectionToken: TokenFor = (invocation, connection) =>
  byConnection(invocation, connection, primitive('default'), (given) => text(invocation, given));

const connect: Configure = (invocation, options) => ({
  global: true,
  offers: connectionTokens(
    invocation,
    orElse(invocation, invocation.args[1], option(invocation, options, 'name')),
    connectionToken,
  ),
});

export const knex: KnownPackage = {
  name,
  modules: { KnexModule: {}, KnexCoreModule: {} },
  injectors: { InjectConnection: ofFirstArgument(connectionToken), InjectModel: ofFirstArgument(connectionToken) },
  functions: {
    getConnectionToken: ofFirstArgument(connectionToken),
    ...configurable(own('KnexModule.forRoot'), primitive('KnexModuleOptions'), connect, own('KnexCoreModule')),
  },
};
