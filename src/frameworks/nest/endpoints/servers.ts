import { lineageOf } from '../../../evaluate/classes.js';
import { ALWAYS, and, type Condition, implies, NEVER } from '../../../evaluate/condition.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import type { ClassValue } from '../../../evaluate/value.js';
import type { SourceFile } from '../../../facts/source-file.js';
import { importsPackage, isInTestFolder, type Program } from '../../../resolve/program.js';
import { ambientEvaluator, classesIn } from '../declared-modules.js';
import type { NestApp, NestModule, Provider } from '../model.js';
import { nestModelOf } from '../nest-model.js';
import { isUnderstudy } from '../roots.js';
import { type Handler, handlersOf, hostKindOf } from './handlers.js';
import type { Endpoint, Mount, Server } from './model.js';
import { modulePathsOf } from './module-paths.js';
import { unreadSegment } from './paths.js';
import { routesOf } from './routes.js';
import { type HttpSettings, httpSettingsOf, platformOf } from './settings.js';

export function serversOf(program: Program): Server[] {
  return program.derive(findServers);
}

export function endpointsOf(program: Program): Endpoint[] {
  return serversOf(program).flatMap(({ endpoints }) => endpoints);
}

function findServers(program: Program): Server[] {
  if (![...program.files.values()].some((file) => importsPackage(file, '@nestjs'))) return [];
  const { apps } = nestModelOf(program);
  const serving = apps.filter((app) => !hasServingTwin(app, apps));
  return [
    ...serving.flatMap((app) => topModules(app).map((top) => serve(app, top))),
    ...unlistedServers(program, apps),
  ];
}

function hasServingTwin({ root, modules }: NestApp, apps: readonly NestApp[]): boolean {
  const twins = apps.filter((other) => other.modules[0]?.type.key === modules[0]?.type.key);
  return twins.some((other) => root && other.root && isUnderstudy(root, other.root));
}

/** Without bootstrap code, each module that no other imports may be the root of an app. */
function topModules({ root, modules }: NestApp): NestModule[] {
  if (root) return modules.slice(0, 1);
  const imported = new Set(modules.flatMap(({ imports }) => imports.map(({ to }) => to)));
  const tops = modules.filter((module) => !imported.has(module));
  const reached = new Set(tops.flatMap((top) => [...registrationOrder(top).keys()]));
  // The modules of a cycle all import each other.
  for (const module of modules) {
    if (reached.has(module)) continue;
    tops.push(module);
    for (const member of registrationOrder(module).keys()) reached.add(member);
  }
  return tops;
}

/** Nest registers a module, then each of its imports in turn, depth first. The value says that no condition is on the way. */
function registrationOrder(top: NestModule): Map<NestModule, boolean> {
  const order = new Map<NestModule, boolean>();
  const pending = [{ module: top, settled: true }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { module, settled } = next;
    if (order.has(module)) continue;
    order.set(module, settled);
    for (const { to, when } of module.imports.toReversed()) {
      if (and(module.when, when) !== NEVER) pending.push({ module: to, settled: settled && implies(top.when, when) });
    }
  }
  return order;
}

function serve(app: NestApp, top: NestModule): Server {
  const { root, evaluator } = app;
  const settings = httpSettingsOf(root);
  const platform = root ? platformOf(root) : likelyPlatform(evaluator.program, top.site.file);
  const server = newServer(app, evaluator, platform, settings);
  const pathOf = modulePathsOf(app);
  for (const [module, settled] of registrationOrder(top)) {
    const { path, sites } = pathOf(module);
    for (const consumer of module.consumers) {
      const type = consumer.class;
      if (!type) continue;
      const handlers = handlersOf(evaluator, type).filter((handler) => isServed(app, consumer, handler));
      add(server, { module, settled, sites }, type, handlers, and(module.when, consumer.when), path, settings);
    }
  }
  return server;
}

function isServed({ root }: NestApp, { role }: Provider, { kind }: Handler): boolean {
  const isServer = !root || root.kind === 'http';
  if (kind === 'http') return isServer && role === 'controller';
  if (kind === 'graphql' || kind === 'socket') return isServer && role === 'provider';
  return role === 'controller' || role === 'provider';
}

function newServer(
  app: NestApp | undefined,
  evaluator: Evaluator,
  platform: Server['platform'],
  { versioning }: HttpSettings,
): Server {
  return { app, evaluator, platform, versioned: versioning !== undefined, endpoints: [], routes: [] };
}

function add(
  server: Server,
  mount: Mount | undefined,
  type: ClassValue,
  handlers: readonly Handler[],
  when: Condition,
  modulePath: string,
  settings: HttpSettings,
): void {
  const endpoints = handlers.map((handler): Endpoint => ({ server, mount, type, handler, when, routes: [] }));
  server.endpoints.push(...endpoints);
  const http = endpoints.filter(({ handler }) => handler.kind === 'http');
  for (const route of routesOf(http, modulePath, settings)) {
    route.endpoint.routes.push(route);
    server.routes.push(route);
  }
}

function likelyPlatform({ layout }: Program, { path }: SourceFile): Server['platform'] {
  return layout.majorVersionOf('@nestjs/platform-fastify', path) === undefined ? 'express' : 'unknown';
}

function mayHaveHandlers({ facts, path }: SourceFile): boolean {
  const declares = facts.statements.some(
    (statement) =>
      statement.kind === 'declaration' &&
      statement.value.kind === 'class' &&
      statement.value.decorators &&
      (statement.value.extends ??
        statement.value.members.some((member) => member.kind === 'method' && member.decorators)),
  );
  return declares && !facts.problem && !isInTestFolder(path);
}

/** A class that no module is seen to list may still be served, so it is judged by itself. */
function unlistedServers(program: Program, apps: readonly NestApp[]): Server[] {
  const evaluator = ambientEvaluator(program);
  const listed = new Set(
    apps.flatMap((app) =>
      app.modules
        .flatMap(({ consumers }) => consumers)
        .flatMap(({ class: type }) => (type ? lineageOf(app.evaluator, type).classes.map(({ key }) => key) : [])),
    ),
  );
  const files = [...program.files.values()];
  const unlisted = files
    .filter(mayHaveHandlers)
    .flatMap((file) => classesIn(evaluator, file))
    .filter((type) => !listed.has(type.key) && !type.node.abstract && handlersOf(evaluator, type).length > 0);
  const extended = new Set(unlisted.flatMap((type) => lineageOf(evaluator, type).classes.slice(1)));
  const mayBeRouted = files.some((file) => importsPackage(file, 'nest-router') || importsRouterModule(file));
  const settings = httpSettingsOf(undefined);

  return unlisted
    .filter((type) => !extended.has(type))
    .map((type) => {
      const server = newServer(undefined, evaluator, likelyPlatform(program, type.file), settings);
      const isController = hostKindOf(evaluator, type) === 'controller';
      const handlers = handlersOf(evaluator, type).filter(({ kind }) => kind !== 'http' || isController);
      add(server, undefined, type, handlers, ALWAYS, mayBeRouted ? unreadSegment(type.key) : '', settings);
      return server;
    });
}

function importsRouterModule({ facts }: SourceFile): boolean {
  return facts.requests.some(
    ({ specifier, bindings }) =>
      specifier === '@nestjs/core' &&
      bindings.some(({ imported, usedAsValue }) => imported === 'RouterModule' && usedAsValue),
  );
}
