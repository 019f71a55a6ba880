import { expect, test } from 'vitest';
import { ambientEvaluator, classesIn } from '../../../../src/frameworks/nest/declared-modules.js';
import { handlersOf, hostKindOf } from '../../../../src/frameworks/nest/endpoints/handlers.js';
import { programOf } from '../../../support/analyse.js';

async function describeClasses(source: string) {
  const program = await programOf(source);
  const evaluator = ambientEvaluator(program);
  const classes = [...program.files.values()].flatMap((file) => classesIn(evaluator, file));
  return Object.fromEntries(
    classes.map((type) => [
      type.name,
      [hostKindOf(evaluator, type), ...handlersOf(evaluator, type).map(({ kind, name }) => `${kind} ${name}`)],
    ]),
  );
}

test('sees through aliases, wrappers and inheritance', async () => {
  const classes = await describeClasses(`
    import { applyDecorators, Controller, Get as Read, Post } from '@nestjs/common';
    const Api = (path: string) => applyDecorators(Controller(path));
    const Create = () => Post();
    class Base { @Read() list() {} @Read(':id') one() {} }
    @Api('cats') class Cats extends Base { @Create() create() {} one() {} helper() {} }
    class Kittens extends Cats {}
  `);
  expect(classes).toEqual({
    Base: [undefined, 'http list', 'http one'],
    Cats: ['controller', 'http create', 'http list'],
    Kittens: ['controller', 'http create', 'http list'],
  });
});

test('knows each kind of handler, and no look-alike', async () => {
  const classes = await describeClasses(`
    import { Processor, WorkerHost } from '@nestjs/bullmq';
    import { OnEvent } from '@nestjs/event-emitter';
    import { Query, Resolver } from '@nestjs/graphql';
    import { MessagePattern } from '@nestjs/microservices';
    import { Cron } from '@nestjs/schedule';
    import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
    import { Controller, Get } from 'routing-controllers';
    @Resolver() class Cats { @Query() cats() {} }
    @WebSocketGateway() class Chat { @SubscribeMessage('say') say() {} }
    @Processor('mail') class Mail extends WorkerHost { process() {} }
    class Jobs { @Cron('* * * * *') @OnEvent('tick') tick() {} @MessagePattern('sum') sum() {} process() {} }
    @Controller() class Other { @Get() list() {} }
  `);
  expect(classes).toEqual({
    Cats: ['resolver', 'graphql cats'],
    Chat: ['gateway', 'socket say'],
    Mail: [undefined, 'queue process'],
    Jobs: [undefined, 'cron tick', 'event tick', 'message sum'],
    Other: [undefined],
  });
});
