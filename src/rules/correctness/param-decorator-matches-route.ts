import { ALWAYS } from '../../evaluate/condition.js';
import { type AppliedDecorator, decoratorsOf } from '../../evaluate/decorators.js';
import { textOf } from '../../evaluate/value.js';
import { inheritedDecoratorsOf } from '../../frameworks/nest/endpoints/handlers.js';
import type { Endpoint, Route } from '../../frameworks/nest/endpoints/model.js';
import { handlerName, routeName } from '../../frameworks/nest/endpoints/names.js';
import { isReadable, parametersOf } from '../../frameworks/nest/endpoints/paths.js';
import { endpointsOf } from '../../frameworks/nest/endpoints/servers.js';
import type { Program } from '../../resolve/program.js';
import type { ProjectRule, Repair, Report } from '../rule.js';

/** Express 4 and Fastify call a wildcard `0` or `*`, and Nest 11 renames a bare one to `path`. */
const WILDCARD_NAME = /^(\d+|\*|path)$/;

export const paramDecoratorMatchesRoute: ProjectRule = {
  id: 'correctness/param-decorator-matches-route',
  severity: 'error',
  description: '@Param names a parameter that the route does not have, so its value is always undefined.',
  scope: 'model',
  check: (program) => mountsByMethod(program).flatMap(check),
};

/** A method can be served by several subclasses and apps, and need a parameter in only one of them. */
function mountsByMethod(program: Program): Endpoint[][] {
  const mounts = new Map<string, Endpoint[]>();
  for (const endpoint of endpointsOf(program)) {
    if (endpoint.routes.length === 0) continue;
    const { owner, method } = endpoint.handler;
    const key = `${owner.file.path}@${method.pos}`;
    const known = mounts.get(key);
    if (known) known.push(endpoint);
    else mounts.set(key, [endpoint]);
  }
  return [...mounts.values()];
}

function check(mounts: readonly Endpoint[]): Report[] {
  const routes = mounts.flatMap((mount) => mount.routes);
  const [route] = routes;
  if (!route || !routes.every(({ localPath }) => isReadable(localPath))) return [];
  const { owner, name: methodName } = route.endpoint.handler;
  const offered = new Set(routes.flatMap(({ path }) => parametersOf(path)));
  const hasWildcard = routes.some(({ path }) => /[*(]/.test(path));
  // A method that a function makes can ask for another name in each class.
  const asked = new Map(mounts.flatMap(namedParameters).map((found) => [found.name, found.decorator]));
  const spare = parametersOf(route.localPath).filter((name) => !asked.has(name));
  const missing = [...asked].filter(([name]) => !offered.has(name) && !(hasWildcard && WILDCARD_NAME.test(name)));

  return missing.map(([name, decorator]): Report => {
    const [meant] = spare.length === 1 && missing.length === 1 ? spare : [];
    return {
      at: decorator.site,
      subject: [{ name: owner.name, file: owner.file }, methodName, name],
      message: `${handlerName(route.endpoint)} reads the route parameter "${name}", but ${routeName(route)} has no :${name}. Its value is always undefined.`,
      help: meant ? `The route calls it "${meant}".` : `Add :${name} to the path, or read it with @Query or @Body.`,
      // A prefix that comes from config is unlikely to hold a parameter, but it could.
      severity: routes.every(({ path }) => isReadable(path)) ? undefined : 'warning',
      blame: () => ({ suspects: [decorator.site, ...pathSites(route)] }),
      repairs: () => (meant ? renaming(decorator, meant) : []),
    };
  });
}

function namedParameters({ server, handler }: Endpoint): { name: string; decorator: AppliedDecorator }[] {
  return handler.method.value.parameters
    .flatMap((parameter) => decoratorsOf(server.evaluator, handler.owner, parameter))
    .flatMap((decorator) => {
      const name = decorator.id === '@nestjs/common:Param' && decorator.when === ALWAYS && textOf(decorator.args[0]);
      return name ? [{ name, decorator }] : [];
    });
}

function pathSites({ endpoint: { handler, server, type, mount } }: Route): AppliedDecorator['site'][] {
  const declared = inheritedDecoratorsOf(server.evaluator, type).filter(({ id }) => id === '@nestjs/common:Controller');
  return [handler.decorator, ...declared]
    .flatMap(({ site, args: [path] }) => [site, ...(path?.kind === 'primitive' && path.site ? [path.site] : [])])
    .concat(mount?.sites ?? []);
}

/** Only a literal written in the decorator is renamed: a constant may have other users. */
function renaming({ args: [name], site }: AppliedDecorator, meant: string): Repair[] {
  const written = name?.kind === 'primitive' ? name.site : undefined;
  if (written?.file !== site.file || written.span.pos < site.span.pos || written.span.end > site.span.end) return [];
  const edit = { path: site.file.path, pos: written.span.pos + 1, end: written.span.end - 1, text: meant };
  return [{ title: `Read the route parameter "${meant}"`, edits: [edit] }];
}
