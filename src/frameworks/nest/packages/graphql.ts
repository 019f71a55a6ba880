import { primitive } from '../../../evaluate/value.js';
import { configurable } from './async-options.js';
import { exportsOf, type KnownPackage } from './describe.js';

const name = '@nestjs/graphql';
const own = exportsOf(name);
const OPTIONS = primitive('GqlModuleOptions');

export const graphql: KnownPackage = {
  name,
  constants: { CONTEXT: primitive('REQUEST'), GRAPHQL_MODULE_OPTIONS: OPTIONS },
  modules: {
    GraphQLModule: {
      imports: [own('GraphQLSchemaBuilderModule')],
      offers: [
        'GraphQLTypesLoader',
        'GraphQLAstExplorer',
        'GraphQLSchemaHost',
        'GraphQLFederationFactory',
        'ResolverDecoratorHost',
      ].map(own),
    },
    GraphQLSchemaBuilderModule: { offers: ['GraphQLSchemaFactory', 'FileSystemHelper'].map(own) },
  },
  functions: configurable(own('GraphQLModule.forRoot'), OPTIONS),
};
