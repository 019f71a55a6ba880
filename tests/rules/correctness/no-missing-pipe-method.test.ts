import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-missing-pipe-method');

test.each([
  [
    'a bound class whose parent lacks it too',
    `
    class Base {}
    @Injectable() class Check extends Base {}
    @UsePipes(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
    /^error: Check is bound as an? pipe but has no transform/,
  ],
  [
    'a global provider',
    `
    @Injectable() class Check {}
    @Module({ providers: [{ provide: 'APP_PIPE', useClass: Check }] }) class AppModule {}`,
    /^error/,
  ],
  [
    'a global instance',
    `
    class Check {}
    @Module({ imports: [] }) class AppModule {}
    async function start() { (await NestFactory.create(AppModule)).useGlobalPipes(new Check()); }
    start();`,
    /^error/,
  ],
  ['one that is never bound as a hint', '@Injectable() class AuditPipe {}', /^info/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'an inherited property',
    `
    class Base { transform = () => true; }
    @Injectable() class Check extends Base {}
    @UsePipes(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a parent from a package',
    `
    import { Base } from 'vendor';
    @Injectable() class Check extends Base {}
    @UsePipes(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a service with such a name',
    `
    @Injectable() class SpendPipe {}
    @Injectable() class A { constructor(spend: SpendPipe) {} }
    @Module({ providers: [A, SpendPipe] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
