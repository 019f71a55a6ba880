import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-missing-interceptor-method');

test.each([
  [
    'a bound class whose parent lacks it too',
    `
    class Base {}
    @Injectable() class Check extends Base {}
    @UseInterceptors(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
    /^error: Check is bound as an? interceptor but has no intercept/,
  ],
  [
    'a global provider',
    `
    @Injectable() class Check {}
    @Module({ providers: [{ provide: 'APP_INTERCEPTOR', useClass: Check }] }) class AppModule {}`,
    /^error/,
  ],
  [
    'a global instance',
    `
    class Check {}
    @Module({ imports: [] }) class AppModule {}
    async function start() { (await NestFactory.create(AppModule)).useGlobalInterceptors(new Check()); }
    start();`,
    /^error/,
  ],
  ['one that is never bound as a hint', '@Injectable() class AuditInterceptor {}', /^info/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'an inherited property',
    `
    class Base { intercept = () => true; }
    @Injectable() class Check extends Base {}
    @UseInterceptors(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a parent from a package',
    `
    import { Base } from 'vendor';
    @Injectable() class Check extends Base {}
    @UseInterceptors(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a service with such a name',
    `
    @Injectable() class SpendInterceptor {}
    @Injectable() class A { constructor(spend: SpendInterceptor) {} }
    @Module({ providers: [A, SpendInterceptor] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
