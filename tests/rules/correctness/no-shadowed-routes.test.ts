import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { nestApp } from '../../support/nest-app.js';

const RULE = 'correctness/no-shadowed-routes';
const users = (handlers: string) => nestApp(`@Controller('users') class Users { ${handlers} }`, 'controllers: [Users]');
const SHADOWED = users(`@Get(':id') one() {} @Get('me') me() {}`);
const MODULES = `
  @Controller('users') class Users { @Get(':id') one() {} }
  @Controller('users') class Me { @Get('me') me() {} }
  @Module({ controllers: [Users] }) class UsersModule {}
  @Module({ controllers: [Me] }) class MeModule {}`;

test('names both routes and the repair', async () => {
  expect(await findingsOf(RULE, SHADOWED)).toMatchObject([
    {
      message:
        'GET /users/me never reaches Users.me: GET /users/:id (Users.one) is registered first and matches the same requests.',
      help: 'Declare me above one.',
    },
  ]);
});

test('follows the order of modules', async () => {
  expect(await findingsOf(RULE, nestApp(MODULES, 'imports: [UsersModule, MeModule]'))).toHaveLength(1);
  expect(await findingsOf(RULE, nestApp(MODULES, 'imports: [MeModule, UsersModule]'))).toEqual([]);
});

test.each(
  Object.entries({
    'the specific route first': users(`@Get('me') me() {} @Get(':id') one() {}`),
    'a controller that two modules list': nestApp(
      `@Controller() class Users { @Get('me') me() {} @Get(':id') one() {} } @Module({ controllers: [Users] }) class More {}`,
      'imports: [More], controllers: [Users]',
    ),
    'another method or length': users(`@Get(':id') one() {} @Post('me') me() {} @Get('me/pets') pets() {}`),
    'a constrained parameter': users(`@Get(':id([0-9]+)') one() {} @Get('me') me() {}`),
    'a partial overlap': users(`@Get(':id/pets') pets() {} @Get('me/:what') mine() {}`),
    'a path that cannot be read': users(`@Get(':id') one() {} @Get(process.env.PATH) me() {}`),
    'a duplicate, which has its own rule': users(`@Get(':id') one() {} @Get(':name') two() {}`),
    Fastify: `import { FastifyAdapter } from '@nestjs/platform-fastify';${SHADOWED.replace('create(AppModule', '$&, new FastifyAdapter()')}`,
    'an adapter that cannot be read': SHADOWED.replace('create(AppModule', '$&, makeAdapter()'),
    'an order that depends on a condition': nestApp(
      MODULES,
      'imports: [...(process.env.X ? [UsersModule] : []), MeModule, UsersModule]',
    ),
  }),
)('accepts %s', async (_, source) => {
  expect(await findingsOf(RULE, source)).toEqual([]);
});
