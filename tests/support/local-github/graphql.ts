import { readFileSync } from 'node:fs';
import { buildSchema, defaultFieldResolver, type GraphQLSchema, graphql } from 'graphql';
import { rootValue, TypedError } from './graphql-resolvers.js';
import { Refusal } from './http.js';
import type { State, Token } from './state.js';

export interface GraphqlRequest {
  query: string;
  variables?: Record<string, unknown>;
}

let schema: GraphQLSchema | undefined;

function loadSchema(): GraphQLSchema {
  // The package exports only an index, which parses the schema twice over.
  const file = new URL('../../../node_modules/@octokit/graphql-schema/schema.graphql', import.meta.url);
  return buildSchema(readFileSync(file, 'utf8'), { assumeValid: true, noLocation: true });
}

/** Validates and runs a request against GitHub's published schema. */
export async function executeGraphql(state: State, token: Token, { query, variables }: GraphqlRequest) {
  schema ??= loadSchema();
  const { data, errors } = await graphql({
    schema,
    source: query,
    variableValues: variables,
    rootValue: rootValue(state, token),
    fieldResolver(source, args, context, info) {
      if (!(info.fieldName in source)) throw new Error(`${info.parentType}.${info.fieldName} is not simulated`);
      return defaultFieldResolver(source, args, context, info);
    },
  });
  return {
    data,
    errors: errors?.map(({ message, path, originalError }) => ({ type: errorType(originalError), message, path })),
  };
}

function errorType(error: Error | undefined): string | undefined {
  if (error instanceof Refusal) return error.status === 404 ? 'NOT_FOUND' : 'FORBIDDEN';
  return error instanceof TypedError ? error.type : undefined;
}
