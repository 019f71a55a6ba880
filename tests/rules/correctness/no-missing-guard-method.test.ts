import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-missing-guard-method');

test.each([
  [
    'a bound class whose parent lacks it too',
    `
    class Base {}
    @Injectable() class Check extends Base {}
    @UseGuards(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
    /^error: Check is bound as an? guard but has no canActivate/,
  ],
  [
    'a global provider',
    `
    @Injectable() class Check {}
    @Module({ providers: [{ provide: 'APP_GUARD', useClass: Check }] }) class AppModule {}`,
    /^error/,
  ],
  [
    'a global instance',
    `
    class Check {}
    @Module({ imports: [] }) class AppModule {}
    async function start() { (await NestFactory.create(AppModule)).useGlobalGuards(new Check()); }
    start();`,
    /^error/,
  ],
  ['one that is never bound as a hint', '@Injectable() class AuditGuard {}', /^info/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'an inherited property',
    `
    class Base { canActivate = () => true; }
    @Injectable() class Check extends Base {}
    @UseGuards(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a parent from a package',
    `
    import { Base } from 'vendor';
    @Injectable() class Check extends Base {}
    @UseGuards(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a service with such a name',
    `
    @Injectable() class SpendGuard {}
    @Injectable() class A { constructor(spend: SpendGuard) {} }
    @Module({ providers: [A, SpendGuard] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
