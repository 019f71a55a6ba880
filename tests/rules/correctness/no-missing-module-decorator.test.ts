import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-missing-module-decorator');

test.each([
  [
    'an imported class',
    `
    class Billing {}
    @Module({ imports: [Billing] }) class AppModule {}`,
    /^warning: AppModule imports Billing, which has no @Module/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a dynamic module',
    `
    class DbModule { static forRoot() { return { module: DbModule }; } }
    @Module({ imports: [DbModule.forRoot()] }) class AppModule {}`,
  ],
  [
    'an inherited decorator',
    `
    @Module({}) class Base {}
    class B extends Base {}
    @Module({ imports: [B] }) class AppModule {}`,
  ],
  [
    'a decorator that is called',
    `
    class B {}
    Module({})(B);
    @Module({ imports: [B] }) class AppModule {}`,
  ],
  [
    'a class that is only named so',
    `
    class CourseModule {}
    @Module({ imports: [] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
