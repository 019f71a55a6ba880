import { expect, test } from 'vitest';
import { filesOf, findingsOf } from '../../support/analyse.js';
import { NEST_IMPORTS, nestApp } from '../../support/nest-app.js';

const RULE = 'security/require-guards-on-endpoints';
const GUARD = '@Injectable() class Auth { canActivate() { return true; } }';
const cats = (decorators: string, before = '', metadata = '', setup = '') =>
  nestApp(
    `${GUARD} ${before} @Controller('cats') class Cats { ${decorators} @Get() list() {} }`,
    `controllers: [Cats], ${metadata}`,
    setup,
  );
const service = (body: string, call = 'return this.cats.list(user);') =>
  nestApp(
    `@Injectable() class Store { async list(user) { ${body} } deny() { throw new ForbiddenException(); } }
     @Controller('cats') class Cats { constructor(private cats: Store) {} @Get() async list(user) { ${call} } }`,
    'controllers: [Cats], providers: [Store]',
  );
const middleware = (chain: string) =>
  cats(
    '',
    `class AuthMiddleware {} @Module({}) class Web { configure(consumer) { consumer.apply(AuthMiddleware)${chain}; } }`,
    'imports: [Web]',
  );
const REFUSE = 'if (!user.admin) throw new ForbiddenException();';

test('names the route and the handler', async () => {
  expect(await findingsOf(RULE, cats(''))).toMatchObject([
    { severity: 'warning', message: 'GET /cats (Cats.list) has no guard and reaches no authorisation check.' },
  ]);
});

test.each(
  Object.entries({
    'a wrapper that guards on one branch': cats(
      '@Maybe()',
      'const Maybe = () => applyDecorators(process.env.X ? UseGuards(Auth) : SetMetadata("a", 1));',
    ),
    'a role that no guard reads': cats(`@Roles(['admin'])`, 'const Roles = Reflector.createDecorator();'),
    'only a rate limiter': `import { ThrottlerGuard } from '@nestjs/throttler';${cats('', '', 'providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }]')}`,
    'the global guard of another app': `${cats('')} @Module({ providers: [{ provide: APP_GUARD, useClass: Auth }] }) class Other {} NestFactory.create(Other);`,
    'a handler of an undecorated base, under a wrapped controller': `${NEST_IMPORTS} const Api = () => applyDecorators(Controller('cats')); class Base { @Get() list() {} } @Api() class Cats extends Base {}`,
    'a mutation, but not a field': `import { Mutation, ResolveField, Resolver } from '@nestjs/graphql'; @Resolver() class Cats { @Mutation() add() {} @ResolveField() name() {} }`,
    'another global interceptor': cats(
      '',
      'class DbSessionInterceptor {}',
      '',
      'app.useGlobalInterceptors(new DbSessionInterceptor());',
    ),
    'another exception': service('if (!user) throw new Error();'),
    'an exception without a condition': service('throw new ForbiddenException();'),
    'a check whose exception is swallowed': service(REFUSE, 'try { await this.cats.list(user); } catch {} return 1;'),
    'a check that is not awaited': service(REFUSE, 'this.cats.list(user); return 1;'),
    'middleware on other routes': middleware(`.forRoutes('dogs')`),
    'a route that middleware excludes': middleware(`.exclude('cats').forRoutes('*')`),
  }),
)('reports %s', async (_, source) => {
  expect(await findingsOf(RULE, source)).toHaveLength(1);
});

test.each(
  Object.entries({
    'a guard': cats('@UseGuards(Auth)'),
    APP_GUARD: cats('', '', 'providers: [{ provide: APP_GUARD, useClass: Auth }]'),
    'a global interceptor that signs in': cats(
      '',
      'class SessionInterceptor {}',
      '',
      'app.useGlobalInterceptors(new SessionInterceptor());',
    ),
    useGlobalGuards: cats('', '', '', 'app.useGlobalGuards(new Auth());'),
    'a guarded base controller': nestApp(
      `${GUARD} @UseGuards(Auth) class Base {} @Controller() class Cats extends Base { @Get() list() {} }`,
      'controllers: [Cats]',
    ),
    'a guarded subclass': nestApp(
      `${GUARD} class Base { @Get() list() {} } @UseGuards(Auth) @Controller() class Cats extends Base {}`,
      'controllers: [Cats]',
    ),
    'a wrapper that guards on every branch': cats(
      '@Either()',
      'const Either = () => applyDecorators(process.env.X ? UseGuards(Auth) : UseGuards(new Auth()));',
    ),
    'a public mark': cats('@Open()', `const Open = () => SetMetadata('isPublic', true);`),
    'a decorator that cannot be read': `import { Locked } from './generated';${cats('@Locked()')}`,
    'signing in and health': nestApp(
      `@Controller() class Web { @Post('auth/login') login() {} @Get('health') health() {} }`,
      'controllers: [Web]',
    ),
    'middleware on the controller': middleware('.forRoutes(Cats)'),
    'middleware on every route': middleware(`.forRoutes('*')`),
    'a class that no app serves': cats('').replace('controllers: [Cats],', ''),
    'a comparison with a secret': service('if (user.header !== this.webhookSecret) throw new Error();'),
    'a check in a service': service(REFUSE),
    'a check after an early return': service('if (user) return []; throw new UnauthorizedException();'),
    'a helper that throws, called on a condition': service('if (!user) this.deny();'),
    'a status of 403': service(`if (!user) throw new HttpException('no', HttpStatus.FORBIDDEN);`),
    'a check in a try that it ends': service(REFUSE, 'try { await this.cats.list(user); return 1; } catch { log(); }'),
    CASL: `import { ForbiddenError } from '@casl/ability';${service(`ForbiddenError.from(user.ability).throwUnlessCan('read', 'Cat');`)}`,
  }),
)('accepts %s', async (_, source) => {
  expect(await findingsOf(RULE, source)).toEqual([]);
});

test('accepts a check that the config names', async () => {
  const files = filesOf(service('policy.demand(user);'));
  const config = { rules: { [RULE]: { options: { authorizationChecks: ['demand'] } } } };
  expect(await findingsOf(RULE, files)).toHaveLength(1);
  expect(await findingsOf(RULE, { ...files, '.github/wirecheck.yml': JSON.stringify(config) })).toEqual([]);
});
