import 'reflect-metadata';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import type { INestApplication } from '@nestjs/common';
import { ts } from 'ts-morph';
import { expect, onTestFinished, test } from 'vitest';
import { collisionsOf } from '../../../../src/frameworks/nest/endpoints/collisions.js';
import { handlerName } from '../../../../src/frameworks/nest/endpoints/names.js';
import { serversOf } from '../../../../src/frameworks/nest/endpoints/servers.js';
import { programOf } from '../../../support/analyse.js';

const HEADER = `
  import { All, Controller, Get, Module, Post, RequestMethod, Version, VERSION_NEUTRAL, VersioningType } from '@nestjs/common';
  import { forwardRef } from '@nestjs/common';
  import { NestFactory, RouterModule } from '@nestjs/core';`;

/** Each `name() {}` answers with the name of its class and its own. */
function appWith(declarations: string, setup: string) {
  return `${HEADER}
    ${declarations.replace(/(\w+)\(\) \{\}/g, '$1() { return this.constructor.name + ".$1"; }')}
    async function bootstrap() {
      const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
      ${setup}
      await app.listen(0, '127.0.0.1');
      return app;
    }
    export const started = bootstrap();`;
}

async function start(source: string) {
  const compilerOptions = {
    experimentalDecorators: true,
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
  };
  const exports: { started?: Promise<INestApplication> } = {};
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  compileFunction(outputText, ['exports', 'require'])(exports, createRequire(import.meta.url));
  const app = await exports.started;
  if (!app) throw new Error('the app did not start');
  onTestFinished(() => app.close());
  return app;
}

const APPS = [
  {
    about: 'joins paths and orders handlers, controllers and modules',
    lost: 7,
    setup: '',
    declarations: `
      class Base { @Get('inherited') inherited() {} @Post('inherited') kept() {} }
      @Controller('/cats/') class Cats extends Base {
        @Get('first/') first() {} @Get(':id') one() {} @Get('/late') late() {} @Get(':id/toys') toys() {} @Get() list() {}
      }
      @Controller(['a', 'b']) class Many { @Get(['x', 'y/:z']) many() {} @All('any') any() {} @Post('any') post() {} }
      @Controller('files') class Files { @Get('*path') file() {} @Get('a/b') nested() {} @Get() index() {} }
      @Controller('order') class Deep { @Get(':any') deep() {} }
      @Controller('order') class Sibling { @Get('sibling') sibling() {} }
      @Controller('order') class Own { @Get('own') own() {} }
      @Controller() class Again { @Get('cats') again() {} }
      @Module({ controllers: [Deep] }) class DeepModule {}
      @Module({ imports: [forwardRef(() => DeepModule)], controllers: [Many, Files] }) class FirstModule {}
      @Module({ controllers: [Sibling, Again] }) class SecondModule {}
      @Module({ imports: [FirstModule, SecondModule, DeepModule], controllers: [Own, Cats] }) class AppModule {}`,
  },
  {
    about: 'applies the prefix, its exclusions, RouterModule and URI versions',
    lost: 1,
    setup: `
      app.setGlobalPrefix('/api/', { exclude: ['health', { path: 'hooks/:id', method: RequestMethod.POST }] });
      app.enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });`,
    declarations: `
      @Controller() class Root {
        @Get('health') health() {} @Post('hooks/:id') hook() {} @Get('hooks/:id') read() {}
        @Get('plain') @Version(VERSION_NEUTRAL) plain() {} @Get('both') @Version(['2', VERSION_NEUTRAL]) both() {}
      }
      @Controller({ path: 'users', version: ['1', '2'] }) class Users { @Get() list() {} @Get() @Version('2') next() {} }
      @Controller('users') class Admins { @Get() list() {} }
      @Controller() class Stats { @Get() stats() {} }
      @Controller('logs') class Logs { @Get() logs() {} }
      @Module({ controllers: [Admins] }) class AdminModule {}
      @Module({ controllers: [Stats] }) class StatsModule {}
      @Module({ controllers: [Logs] }) class LogsModule {}
      const routes = [{ path: 'admin', module: AdminModule, children: [{ path: '/stats/', module: StatsModule }, LogsModule] }];
      @Module({ imports: [AdminModule, StatsModule, LogsModule, RouterModule.register(routes)], controllers: [Root, Users] })
      class AppModule {}`,
  },
  {
    about: 'tells header versions apart',
    lost: 1,
    setup: `app.enableVersioning({ type: VersioningType.HEADER, header: 'x-version' });`,
    declarations: `
      @Controller('cats') class Cats {
        @Get() @Version('1') old() {} @Get() @Version('2') current() {} @Get() rest() {} @Get() @Version('3') next() {}
      }
      @Module({ controllers: [Cats] }) class AppModule {}`,
  },
];

test.each(APPS)('$about as Nest does', async ({ declarations, setup, lost }) => {
  const source = appWith(declarations, setup);
  const program = await programOf(source);
  const routes = serversOf(program).flatMap((server) => server.routes);
  const collisions = collisionsOf(program);
  const app = await start(source);
  const url = await app.getUrl();

  const { stack } = app.getHttpAdapter().getInstance().router;
  const registered = stack.flatMap(({ route }: { route?: { path: string } }) => route?.path ?? []);
  expect(routes.map(({ path }) => path)).toEqual(registered);

  expect(collisions).toHaveLength(lost);
  for (const route of routes) {
    const winner = collisions.find(({ later }) => later === route)?.earlier ?? route;
    const response = await fetch(url + route.path.replace(/[:*]\w+/g, '7'), {
      method: route.verb === 'ALL' ? 'PUT' : route.verb,
      headers: route.version ? { 'x-version': route.version } : {},
    });
    expect(await response.text(), route.path).toBe(handlerName(winner.endpoint));
  }
});
