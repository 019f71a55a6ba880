import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { snippet } from '../../support/nest-snippet.js';
import { bootOnRealNest } from '../../support/real-nest/index.js';

/** An app that sends itself one request once it has booted, and then throws what came of it. */
const app = ({ source = '', decorator = '', providers = '', parameters = '', handler = "return 'ran';" }) =>
  snippet(`
    import { IncomingMessage, ServerResponse } from 'node:http';
    import { Socket } from 'node:net';
    import { HttpAdapterHost } from '@nestjs/core';
    ${source}
    @Controller() class C {
      constructor(private ref: ModuleRef) {}
      ${decorator} @Get() run(${parameters}) { ${handler} }
    }
    @Module({ controllers: [C], providers: [${providers}] })
    class AppModule {
      constructor(private host: HttpAdapterHost) {}
      async onApplicationBootstrap() {
        const body = { id: 1, to: { city: 1 }, stops: [{ city: 1 }] };
        const request = Object.assign(new IncomingMessage(new Socket()), { method: 'GET', url: '/', body });
        const response = new ServerResponse(request);
        const text = await new Promise((end) => this.host.httpAdapter.getInstance()(request, Object.assign(response, { end })));
        throw new Error(response.statusCode + ' ' + text);
      }
    }`);

const validated = (field: string, options = '') => ({
  source: `class Address { @IsString() city: string; }\nclass Order { ${field} }`,
  parameters: `@Body(new ValidationPipe(${options})) order: Order`,
  handler: 'return Object.keys(order).join();',
});

test.each([
  [
    'no-missing-injectable',
    'error',
    {
      source: '@Injectable() class Clock {}\nclass A { constructor(public clock: Clock) {} }',
      providers: 'Clock, A',
      handler: 'return typeof this.ref.get(A).clock;',
    },
    /^200 undefined/,
  ],
  [
    'factory-inject-matches-params',
    'error',
    { providers: "{ provide: 'X', useFactory: (ref: ModuleRef) => typeof ref }", handler: "return this.ref.get('X');" },
    /^200 undefined/,
  ],
  [
    'no-missing-guard-method',
    'error',
    { source: '@Injectable() class A { allows() { return false; } }', decorator: '@UseGuards(A)' },
    /provide the "canActivate" method/,
  ],
  [
    'no-missing-pipe-method',
    'error',
    { source: '@Injectable() class A { parse() { throw 1; } }', parameters: '@Body(A) body: object' },
    /provide the "transform" method/,
  ],
  [
    'no-missing-interceptor-method',
    'error',
    { source: '@Injectable() class A { handle() { throw 1; } }', decorator: '@UseInterceptors(A)' },
    /provide the "intercept" method/,
  ],
  [
    'no-missing-filter-catch',
    'error',
    { source: '@Catch() class A {}', decorator: '@UseFilters(A)' },
    /reading 'bind'/,
  ],
  [
    'no-app-token-injection',
    'error',
    {
      providers: '{ provide: APP_GUARD, useValue: { canActivate: () => true } }',
      handler: 'try { this.ref.get(APP_GUARD, { strict: false }); } catch (error) { return error.message; }',
    },
    /could not find APP_GUARD/,
  ],
  ['no-duplicate-decorators', 'warning', { decorator: '@Post()' }, /^404/],
  ['validated-non-primitive-needs-type', 'warning', validated('@ValidateNested() to: Address;'), /^200/],
  ['no-unvalidated-properties', 'warning', validated('@IsObject() @Type(() => Address) to: Address;'), /^200/],
  ['optional-property-needs-is-optional', 'warning', validated('@IsString() note?: string;'), /^400.*note must be/],
  [
    'validate-nested-array-each',
    'info',
    validated('@ValidateNested() @Type(() => Address) stops: Address[];'),
    /^400.*city/,
  ],
])('Nest does what %s says', { timeout: 90_000 }, async (name, severity, parts, outcome) => {
  expect(await findingsOf(`correctness/${name}`, app(parts))).toMatchObject([{ severity }]);
  expect(await bootOnRealNest(app(parts))).toMatch(outcome);
});
