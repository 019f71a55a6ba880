import {
  array,
  type Invocation,
  type Item,
  isNullish,
  isSame,
  item,
  type Native,
  primitive,
  UNDEFINED,
  type Value,
} from '../../../evaluate/value.js';
import { asyncOptions } from './async-options.js';
import { connectionTokens, needing, ofFirstArgument, type TokenFor } from './connections.js';
import {
  dynamicModule,
  exportsOf,
  factoryProvider,
  type KnownPackage,
  listed,
  type ModuleDescription,
  mapItems,
  option,
  orElse,
  partsOf,
  text,
  versionOf,
} from './describe.js';

const name = '@nestjs/mongoose';
const own = exportsOf(name);
const DEFAULT = primitive('DatabaseConnection');

const connectionToken: TokenFor = (invocation, connection) =>
  invocation.evaluator.each(orElse(invocation, connection, DEFAULT), (single) =>
    isSame(single, DEFAULT) ? DEFAULT : text(invocation, single, 'Connection'),
  );

function modelToken(invocation: Invocation, model: Value, connection: Value | undefined): Value {
  // Before version 9 a model's token does not name its connection.
  const named = (versionOf(invocation, name) ?? 9) >= 9 ? connection : undefined;
  return invocation.evaluator.each(named ?? UNDEFINED, (single) =>
    isNullish(single)
      ? text(invocation, model, 'Model')
      : text(invocation, connectionToken(invocation, single), '/', model, 'Model'),
  );
}

function root(invocation: Invocation, options: Value | undefined, wiring: ModuleDescription): Value {
  const offers = connectionTokens(invocation, option(invocation, options, 'connectionName'), connectionToken);
  const core = dynamicModule(own('MongooseCoreModule'), { ...wiring, global: true, offers });
  return dynamicModule(own('MongooseModule'), { imports: [item(core, invocation.site)] });
}

function feature(invocation: Invocation, isAsync: boolean): Value {
  const [list, connection] = invocation.args;
  const models = listed(invocation, list);
  const tokenOf = (definition: Value): Value =>
    modelToken(invocation, option(invocation, definition, 'name'), connection);
  const listIn = (entry: Item, key: string): Item[] =>
    partsOf(entry, listed(invocation, option(invocation, entry.value, key)));
  const offers = mapItems([...models, ...models.flatMap((entry) => listIn(entry, 'discriminators'))], tokenOf);
  const needed = connectionToken(invocation, connection);
  if (!isAsync) return dynamicModule(own('MongooseModule'), { offers, providers: needing(offers, needed) });
  const providers = models.map((entry) => ({
    ...entry,
    value: factoryProvider(tokenOf(entry.value), array([item(needed, ...entry.sites), ...listIn(entry, 'inject')])),
  }));
  return dynamicModule(own('MongooseModule'), {
    offers,
    providers,
    imports: models.flatMap((entry) => listIn(entry, 'imports')),
  });
}

const model: Native = (invocation) => modelToken(invocation, invocation.args[0] ?? UNDEFINED, invocation.args[1]);

export const mongoose: KnownPackage = {
  name,
  modules: { MongooseModule: {}, MongooseCoreModule: {} },
  injectors: { InjectModel: model, InjectConnection: ofFirstArgument(connectionToken) },
  functions: {
    getModelToken: model,
    getConnectionToken: ofFirstArgument(connectionToken),
    'MongooseModule.forRoot': (invocation) => root(invocation, invocation.args[1], {}),
    'MongooseModule.forRootAsync': (invocation) => {
      const [options] = invocation.args;
      return root(invocation, options, asyncOptions(invocation, options, primitive('MongooseModuleOptions')));
    },
    'MongooseModule.forFeature': (invocation) => feature(invocation, false),
    'MongooseModule.forFeatureAsync': (invocation) => feature(invocation, true),
  },
};
