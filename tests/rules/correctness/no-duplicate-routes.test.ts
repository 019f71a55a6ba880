import { expect, test } from 'vitest';
import { findingsOf, reviewOf } from '../../support/analyse.js';
import { NEST_IMPORTS, nestApp } from '../../support/nest-app.js';

const RULE = 'correctness/no-duplicate-routes';
const TWO = `
  @Controller('cats') class Cats { @Get(':id') one() {} }
  @Controller() class Pets { @Get('/cats/:name/') pet() {} }
  @Module({ controllers: [Cats] }) class CatsModule {}
  @Module({ controllers: [Pets] }) class PetsModule {}`;

test('reports a duplicate within a controller that no module lists, whose prefix cannot be read', async () => {
  const findings = await findingsOf(
    RULE,
    `${NEST_IMPORTS} @Controller(process.env.BASE) class Cats { @Get('a') one() {} @Post('a') two() {} @Get('/a') three() {} }`,
  );
  expect(findings).toMatchObject([
    { severity: 'error', message: expect.stringContaining('Cats.one and Cats.three both handle GET /…/a.') },
  ]);
});

test('reports a duplicate across modules, with or without bootstrap code', async () => {
  const library = `${NEST_IMPORTS}${TWO} @Module({ imports: [CatsModule, PetsModule] }) class AppModule {}`;
  for (const source of [nestApp(TWO, 'imports: [CatsModule, PetsModule]'), library]) {
    expect(await findingsOf(RULE, source)).toMatchObject([{ severity: 'error', line: 3 }]);
  }
});

test('only notes a subclass that replaces an inherited route, on its own handler', async () => {
  const source = nestApp(
    `class Crud { @Get() findAll() {} }
     @Controller('cats') class Cats extends Crud { @Get() list() {} }`,
    'controllers: [Cats]',
  );
  expect(await findingsOf(RULE, source)).toMatchObject([{ severity: 'info', line: 2 }]);
});

test('says that Fastify refuses to start', async () => {
  const source = `import { FastifyAdapter } from '@nestjs/platform-fastify';${nestApp(TWO, 'imports: [CatsModule, PetsModule]')}`;
  const [finding] = await findingsOf(RULE, source.replace('create(AppModule', '$&, new FastifyAdapter()'));
  expect(finding?.message).toContain('will not start');
});

test('only warns where an unread import could route the modules apart', async () => {
  const source = `import { routing } from './generated';${nestApp(TWO, 'imports: [CatsModule, PetsModule, routing]')}`;
  expect(await findingsOf(RULE, source)).toMatchObject([{ severity: 'warning' }]);
});

test.each(
  Object.entries({
    'two apps': `${NEST_IMPORTS}${TWO} NestFactory.create(CatsModule); NestFactory.create(PetsModule);`,
    'a controller that its dynamic module gives a path': nestApp(
      `@Controller() class Home { @Get() home() {} }
       @Controller() class Hooks { @Get() hook() {} }
       @Module({ controllers: [Hooks] }) class HooksModule {
         static register(path) { Controller(path)(Hooks); return { module: HooksModule }; }
       }`,
      `imports: [HooksModule.register('hooks')], controllers: [Home]`,
    ),
    'two top modules of a library': NEST_IMPORTS + TWO,
    'modules that exclude each other': nestApp(TWO, 'imports: [process.env.X ? CatsModule : PetsModule]'),
    'a RouterModule path': nestApp(
      TWO,
      `imports: [CatsModule, PetsModule, RouterModule.register([{ path: 'pets', module: PetsModule }])]`,
    ),
    'routes that cannot be read': nestApp(TWO, 'imports: [CatsModule, PetsModule, RouterModule.register(load())]'),
    'an app that serves no HTTP': nestApp(TWO, 'imports: [CatsModule, PetsModule]').replace(
      '.create(',
      '.createApplicationContext(',
    ),
    'versions, hosts and computed paths': nestApp(
      `@Controller('a') class A { @Get() @Version('1') one() {} @Get() @Version('2') two() {} }
     @Controller({ path: 'b', host: 'one.test' }) class B { @Get() one() {} }
     @Controller({ path: 'b', host: 'two.test' }) class C { @Get() one() {} }
     @Controller('d') class D { @Get(process.env.A) one() {} @Get(process.env.B) two() {} }`,
      'controllers: [A, B, C, D]',
    ),
    'a handler that can pass the request on': nestApp(
      `@Controller() class A { @Get() one(@Next() next) {} @Get() two() {} }`,
      'controllers: [A]',
    ),
  }),
)('accepts %s', async (_, source) => {
  expect(await findingsOf(RULE, source)).toEqual([]);
});

test('a review points at the import that brought the two together', async () => {
  const { introduced } = await reviewOf(
    nestApp(TWO, 'imports: [CatsModule]'),
    nestApp(TWO, 'imports: [CatsModule, PetsModule]'),
  );
  expect(introduced.filter(({ rule }) => rule === RULE)).toMatchObject([{ line: 3, anchor: { line: 6 } }]);
});
