import { lineageOf } from '../../../evaluate/classes.js';
import { type AppliedDecorator, decoratorsOf } from '../../../evaluate/decorators.js';
import type { Evaluator } from '../../../evaluate/evaluator.js';
import type { ClassValue } from '../../../evaluate/value.js';
import type { Method } from '../../../facts/syntax.js';
import { methodsOf } from '../enhancers.js';

export type HostKind = 'controller' | 'resolver' | 'gateway';
export type HandlerKind = 'http' | 'graphql' | 'message' | 'event' | 'queue' | 'cron' | 'socket';

/** A method that the framework calls. */
export interface Handler {
  kind: HandlerKind;
  name: string;
  /** The class that declares the method, which can be an ancestor of the one asked about. */
  owner: ClassValue;
  method: Method;
  /** What makes it a handler. For the `process` method of a BullMQ worker, the class's `@Processor`. */
  decorator: AppliedDecorator;
}

const HOSTS = new Map<string, HostKind>([
  ['@nestjs/common:Controller', 'controller'],
  ['@nestjs/graphql:Resolver', 'resolver'],
  ['@nestjs/websockets:WebSocketGateway', 'gateway'],
]);

const TRIGGERS: readonly [HandlerKind, packageName: string, decorators: string][] = [
  ['http', '@nestjs/common', 'Get Post Put Patch Delete Head Options All Sse Search RequestMapping'],
  ['http', '@nestjs/common', 'Propfind Proppatch Mkcol Copy Move Lock Unlock'],
  ['http', '@ts-rest/nest', 'TsRestHandler TsRest'],
  ['http', '@nestia/core', 'TypedRoute.Get TypedRoute.Post TypedRoute.Put TypedRoute.Patch TypedRoute.Delete'],
  ['graphql', '@nestjs/graphql', 'Query Mutation Subscription ResolveField ResolveProperty ResolveReference'],
  ['message', '@nestjs/microservices', 'MessagePattern GrpcMethod GrpcStreamMethod GrpcStreamCall'],
  ['message', '@golevelup/nestjs-rabbitmq', 'RabbitRPC RabbitSubscribe'],
  ['event', '@nestjs/microservices', 'EventPattern'],
  ['event', '@nestjs/event-emitter', 'OnEvent'],
  ['queue', '@nestjs/bull', 'Process OnQueueActive OnQueueCompleted OnQueueFailed OnQueueError OnQueueStalled'],
  ['queue', '@nestjs/bullmq', 'OnWorkerEvent OnQueueEvent'],
  ['cron', '@nestjs/schedule', 'Cron Interval Timeout'],
  ['socket', '@nestjs/websockets', 'SubscribeMessage'],
];

const KINDS = new Map(
  TRIGGERS.flatMap(([kind, packageName, names]) =>
    names.split(' ').map((name): [string, HandlerKind] => [`${packageName}:${name}`, kind]),
  ),
);

/** The decorators of a class, then those of its ancestors: Nest reads class metadata through the prototype chain. */
export function inheritedDecoratorsOf(evaluator: Evaluator, type: ClassValue): AppliedDecorator[] {
  return lineageOf(evaluator, type).classes.flatMap((owner) => decoratorsOf(evaluator, owner));
}

/** Undefined for an undecorated base class too, though `handlersOf` lists its handlers. */
export function hostKindOf(evaluator: Evaluator, type: ClassValue): HostKind | undefined {
  return inheritedDecoratorsOf(evaluator, type)
    .map(({ id }) => HOSTS.get(id))
    .find((kind) => kind !== undefined);
}

/**
 * The handlers that instances of a class have, in the order in which Nest finds them: its own, then inherited ones.
 * An override without decorators is no handler. A method is listed once for each kind of handler that it is.
 */
export function handlersOf(evaluator: Evaluator, type: ClassValue): Handler[] {
  return evaluator.memo(findHandlers, type);
}

function findHandlers(evaluator: Evaluator, type: ClassValue): Handler[] {
  return methodsOf(evaluator, type).flatMap(({ owner, method }) => {
    const name = typeof method.key === 'string' ? method.key : '[computed]';
    const handlers: Handler[] = [];
    // Decorators run from the bottom up, so the topmost route replaces the others.
    for (const decorator of decoratorsOf(evaluator, owner, method)) {
      const kind = KINDS.get(decorator.id);
      if (kind && !handlers.some((found) => found.kind === kind))
        handlers.push({ kind, name, owner, method, decorator });
    }
    const worker =
      name === 'process' && inheritedDecoratorsOf(evaluator, type).find(({ id }) => id === '@nestjs/bullmq:Processor');
    return worker ? [{ kind: 'queue', name, owner, method, decorator: worker }] : handlers;
  });
}
