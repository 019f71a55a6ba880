import { type Invocation, primitive, UNDEFINED, type Value } from '../../../evaluate/value.js';
import { asyncOptions } from './async-options.js';
import {
  dynamicModule,
  exportsOf,
  globalOption,
  type KnownPackage,
  listed,
  mapItems,
  option,
  partsOf,
} from './describe.js';

const name = '@nestjs/microservices';
const own = exportsOf(name);

function register(invocation: Invocation, isAsync: boolean): Value {
  const { evaluator, args } = invocation;
  const [options = UNDEFINED] = args;
  // The clients come as a list, or in options that can also make them global.
  const list = evaluator.each(options, (single) =>
    single.kind === 'object' ? option(invocation, single, 'clients') : single,
  );
  const clients = listed(invocation, list);
  const nameOf = (client: Value): Value => option(invocation, client, 'name');
  const wirings = (isAsync ? clients : []).map((entry) => ({
    entry,
    ...asyncOptions(invocation, entry.value, nameOf(entry.value)),
  }));
  const providers = wirings.flatMap(({ entry, providers: parts }) => partsOf(entry, parts));
  return dynamicModule(own('ClientsModule'), {
    global:
      options.kind === 'object'
        ? globalOption(invocation, options, 'isGlobal')
        : evaluator.each(options, (single) =>
            single.kind === 'array' ? UNDEFINED : option(invocation, single, 'isGlobal'),
          ),
    imports: wirings.flatMap(({ entry, imports }) => partsOf(entry, imports)),
    providers,
    exports: providers,
    offers: isAsync ? [] : mapItems(clients, nameOf),
  });
}

export const microservices: KnownPackage = {
  name,
  constants: { CONTEXT: primitive('REQUEST') },
  modules: { ClientsModule: {} },
  classes: { BaseRpcExceptionFilter: {} },
  functions: {
    'ClientsModule.register': (invocation) => register(invocation, false),
    'ClientsModule.registerAsync': (invocation) => register(invocation, true),
  },
};
