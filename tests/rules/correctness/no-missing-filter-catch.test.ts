import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-missing-filter-catch');

test.each([
  [
    'a bound class whose parent lacks it too',
    `
    class Base {}
    @Catch() class Check extends Base {}
    @UseFilters(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
    /^error: Check is bound as an? filter but has no catch/,
  ],
  [
    'a global provider',
    `
    @Catch() class Check {}
    @Module({ providers: [{ provide: 'APP_FILTER', useClass: Check }] }) class AppModule {}`,
    /^error/,
  ],
  [
    'a global instance',
    `
    class Check {}
    @Module({ imports: [] }) class AppModule {}
    async function start() { (await NestFactory.create(AppModule)).useGlobalFilters(new Check()); }
    start();`,
    /^error/,
  ],
  ['one that is never bound as a hint', '@Catch() class AuditFilter {}', /^info/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'an inherited property',
    `
    class Base { catch = () => true; }
    @Catch() class Check extends Base {}
    @UseFilters(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a parent from a package',
    `
    import { Base } from 'vendor';
    @Catch() class Check extends Base {}
    @UseFilters(Check) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'a service with such a name',
    `
    @Injectable() class SpendFilter {}
    @Injectable() class A { constructor(spend: SpendFilter) {} }
    @Module({ providers: [A, SpendFilter] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
