import { ALWAYS } from '../../../evaluate/condition.js';
import { type AppliedDecorator, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import { array, isNullish, item, textOf, UNDEFINED, type Value } from '../../../evaluate/value.js';
import type { ImportBinding } from '../../../facts/file-facts.js';
import { entriesOf } from '../../entries.js';
import type { NestModule } from '../model.js';
import { inheritedDecoratorsOf } from './handlers.js';
import type { Endpoint, Route } from './model.js';
import { covers, joinPaths, textsOf, unreadSegment } from './paths.js';
import { type HttpSettings, optionOf, verbOf } from './settings.js';

const ROUTING_METADATA = /^(path|host|method|__version__|(PATH|HOST|METHOD|VERSION)_METADATA)$/;

interface Controller {
  paths: string[];
  host: string | undefined;
  version: Value;
}

/** The routes of one controller's HTTP endpoints, in the order in which Nest registers them. */
export function routesOf(endpoints: readonly Endpoint[], modulePath: string, settings: HttpSettings): Route[] {
  const [first] = endpoints;
  if (!first) return [];
  const { evaluator } = first.server;
  const controller = controllerOf(evaluator, first);
  const versionPrefix = settings.versioning?.pathPrefix;

  return controller.paths.flatMap((controllerPath) =>
    endpoints.flatMap((endpoint) => {
      const { verb, paths } = mappingOf(evaluator, endpoint);
      const versions = versionsOf(evaluator, endpoint, controller, settings);
      return paths.flatMap((methodPath) =>
        versions.map((version): Route => {
          const bare = joinPaths(modulePath, controllerPath, methodPath);
          const isInPath = versionPrefix !== undefined;
          const localPath = isInPath && version ? joinPaths(versionPrefix + version, bare) : bare;
          const isExcluded = settings.excluded.some(
            (excluded) => (excluded.verb === 'ALL' || excluded.verb === verb) && covers(excluded.path, bare),
          );
          const path = isExcluded ? localPath : joinPaths(settings.prefix, localPath);
          return { endpoint, verb, path, localPath, version: isInPath ? undefined : version, host: controller.host };
        }),
      );
    }),
  );
}

/** Whether a decorator sets routing metadata by itself, which is not followed. */
function reroutes(decorator: AppliedDecorator): boolean {
  if (decorator.id !== 'global:Reflect.defineMetadata' && decorator.id !== '@nestjs/common:SetMetadata') return false;
  const [key] = decorator.args;
  return ROUTING_METADATA.test(key?.kind === 'external' ? key.name : (textOf(key) ?? ''));
}

/** A configurable module can give its controller a path from its options, by decorating the class a second time. */
function mayRedecorate({ type: { value } }: NestModule): boolean {
  const isRoutingTool = ({ imported, usedAsValue }: ImportBinding): boolean =>
    usedAsValue === true && (imported === 'Controller' || imported === 'PATH_METADATA');
  return value.kind === 'class' && value.file.facts.requests.some(({ bindings }) => bindings.some(isRoutingTool));
}

function controllerOf(evaluator: Evaluator, { type, mount }: Endpoint): Controller {
  const decorators = inheritedDecoratorsOf(evaluator, type);
  const declared = decorators.find(({ id }) => id === '@nestjs/common:Controller');
  const module = mount?.module;
  const isConfigured = module?.dynamic !== undefined && (declared?.args.length === 0 || mayRedecorate(module));
  if (declared?.when !== ALWAYS || isConfigured || decorators.some(reroutes)) {
    return { paths: [unreadSegment(type.key)], host: undefined, version: UNDEFINED };
  }
  const [given] = declared.args;
  const options = given?.kind === 'object' ? given : undefined;
  const paths = textsOf(evaluator, options ? evaluator.member(options, 'path') : given, type.key);
  return {
    paths: paths.length ? paths : [''],
    host: textsOf(evaluator, optionOf(evaluator, options, 'host'), type.key).join() || undefined,
    version: optionOf(evaluator, options, 'version'),
  };
}

function mappingOf(evaluator: Evaluator, { type, handler }: Endpoint): { verb: string; paths: string[] } {
  const { decorator, owner, method } = handler;
  const identity = `${type.key}@${method.pos}`;
  const [packageName, exported = ''] = decorator.id.split(':');
  const name = exported.replace('TypedRoute.', '');
  if (packageName === '@ts-rest/nest') return { verb: 'ALL', paths: [unreadSegment(identity)] };
  const [given] = decorator.args;
  const isGeneric = name === 'RequestMapping';
  const named = name === 'Sse' ? 'GET' : name.toUpperCase();
  const verb = isGeneric ? verbOf(optionOf(evaluator, given, 'method'), 'GET') : named;
  if (decorator.when !== ALWAYS || decoratorsOf(evaluator, owner, method).some(reroutes)) {
    return { verb, paths: [unreadSegment(identity)] };
  }
  const paths = textsOf(evaluator, isGeneric ? optionOf(evaluator, given, 'path') : given, identity);
  return { verb, paths: paths.length ? paths : [''] };
}

/** `undefined` takes every request. The empty version is a neutral one in a list, which takes those that name none. */
function versionsOf(
  evaluator: Evaluator,
  { type, handler }: Endpoint,
  controller: Controller,
  { versioning }: HttpSettings,
): (string | undefined)[] {
  const { owner, method } = handler;
  const own = decoratorsOf(evaluator, owner, method).find(({ id }) => id === '@nestjs/common:Version')?.args[0];
  const given = [own, controller.version, versioning?.defaultVersion].find((value) => value && !isNullish(value));
  const isNeutral = (value: Value): boolean => value.kind === 'external' && value.name === 'VERSION_NEUTRAL';
  if (!given || isNeutral(given)) return [undefined];
  const identity = given === own ? `${type.key}@${method.pos}` : given === controller.version ? type.key : 'default';
  const versions = entriesOf(evaluator, given.kind === 'array' ? given : array([item(given)])).map(
    ({ value }, index) => (isNeutral(value) ? '' : (textOf(value) ?? unreadSegment(`${identity}:${index}`))),
  );
  return [...new Set(versions)];
}
