import { expect, test } from 'vitest';
import { reviewOf } from '../../support/analyse.js';
import { snippet } from '../../support/nest-snippet.js';

const app = ({ tenants = '', orders = '', guard = '', controllers = 'A, B' }) =>
  snippet(`
    //- src/tenants.ts
    @Injectable(${tenants}) export class Tenants {}
    //- src/main.ts
    import { Tenants } from './tenants';
    @Injectable() class Orders { constructor(${orders}) {} }
    @Injectable() class Guard { constructor(${guard}) {} canActivate() {} }
    @Controller() class A { constructor(orders: Orders) {} }
    @UseGuards(Guard) @Controller() class B { constructor(orders: Orders) {} }
    @Module({ controllers: [${controllers}], providers: [Tenants, Orders] }) class AppModule {}`);

async function introduced(base: Parameters<typeof app>[0], head: typeof base) {
  return (await reviewOf(app(base), app(head))).introduced.filter(({ rule }) => rule.includes('request-scope'));
}

const tenants = '{ scope: Scope.REQUEST }';
const orders = 'tenants: Tenants';

test('reports one cause once, on the line that changed', async () => {
  expect(await introduced({ orders }, { orders, tenants })).toMatchObject([
    {
      severity: 'warning',
      message: expect.stringMatching(
        /^A and B will .*: A depends on Orders, which depends on Tenants, which is request-/,
      ),
      anchor: { file: 'src/tenants.ts', line: 2 },
    },
  ]);
});

test.each([
  ['a new dependency on a scoped provider', { tenants }, { tenants, orders }, /^A and B /],
  ['an injected request', {}, { orders: '@Inject(REQUEST) request: object' }, /Orders, which injects REQUEST/],
  ['a guard', { tenants }, { tenants, guard: orders }, /^B will .*B depends on Guard/],
])('reports %s', async (_, base, head, message) => {
  expect(await introduced(base, head)).toMatchObject([{ message: expect.stringMatching(message) }]);
});

test.each([
  ['controllers that were request-scoped already', { tenants, orders }, { tenants, orders, guard: orders }],
  ['a new controller', { tenants, orders, controllers: 'A' }, { tenants, orders }],
])('accepts %s', async (_, base, head) => {
  expect(await introduced(base, head)).toEqual([]);
});
