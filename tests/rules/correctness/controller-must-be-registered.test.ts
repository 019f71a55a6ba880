import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/controller-must-be-registered');

test.each([
  [
    'a controller in no list',
    `
    @Controller() export class C { @Get() list() { return []; } }

    @Module({ controllers: [] }) class AppModule {}`,
    /^warning: No module lists C/,
  ],
  [
    'a controller among the providers',
    `
    @Controller() export class C { @Get() list() { return []; } }

    @Module({ providers: [C] }) class AppModule {}`,
    /^warning: AppModule lists C among its providers/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a base class',
    `
    @Controller() export class C { @Get() list() { return []; } }
    @Controller('v2') class D extends C {}
    @Module({ controllers: [D] }) class AppModule {}`,
  ],
  [
    'a conditional entry',
    `
    @Controller() export class C { @Get() list() { return []; } }

    @Module({ controllers: process.env.ON ? [C] : [] }) class AppModule {}`,
  ],
  [
    'an app with absent code',
    `
    import { Plugins } from './generated';
    @Controller() export class C { @Get() list() { return []; } }

    @Module({ imports: [Plugins] }) class AppModule {}`,
  ],
  [
    'a file that is loaded on demand',
    `
    //- src/c.ts
    @Controller() export class C { @Get() list() { return []; } }
    //- src/main.ts
    export const load = () => import('./c');
    @Module({ imports: [] }) class AppModule {}`,
  ],
  [
    "what a library's index exports",
    `
    //- libs/kit/package.json
    {}
    //- libs/kit/c.ts
    @Controller() export class C { @Get() list() { return []; } }
    //- libs/kit/index.ts
    export * from './c';
    @Module({}) export class Kit {}
    //- src/main.ts
    import { Kit } from '../libs/kit';
    @Module({ imports: [Kit] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  [
    '@Module({ controllers: [C] }) export class Orders',
    `
    //- src/orders/c.ts
    @Controller() export class C { @Get() list() { return []; } }
    //- src/orders/orders.ts
    @Module({}) export class Orders {}
    //- src/main.ts
    import { Orders } from './orders/orders';
    @Module({ imports: [Orders] }) class AppModule {}`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
