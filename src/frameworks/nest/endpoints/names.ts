import { textOf } from '../../../evaluate/value.js';
import type { Site } from '../../../facts/source-file.js';
import type { Endpoint, Route } from './model.js';
import { displayPath, isReadable } from './paths.js';
import { optionOf } from './settings.js';

export function routeName({ verb, path, version }: Route): string {
  return (
    displayPath(`${isReadable(verb) ? verb : 'HTTP'} ${path}`) + (version ? ` (version ${displayPath(version)})` : '')
  );
}

/** Such as `UsersController.find`. */
export function handlerName({ type, handler }: Endpoint): string {
  return `${type.name}.${handler.name}`;
}

export function handlerSite({ handler }: Endpoint): Site {
  return { file: handler.owner.file, span: handler.method };
}

/** How the outside knows an endpoint: `GET /users/:id`, `Mutation createUser`, `Cron 0 * * * *`. */
export function endpointName(endpoint: Endpoint): string {
  const { handler, routes, server } = endpoint;
  if (routes[0]) return routeName(routes[0]);
  const { id, args } = handler.decorator;
  const option = (key: string): string | undefined =>
    args.map((arg) => arg.kind === 'object' && textOf(optionOf(server.evaluator, arg, key))).find(Boolean) || undefined;
  const label = textOf(args[0]) ?? option('name') ?? option('cmd');
  const fallback = handler.kind === 'graphql' ? handler.name : handlerName(endpoint);
  return `${id.slice(id.indexOf(':') + 1)} ${label ?? fallback}`;
}
