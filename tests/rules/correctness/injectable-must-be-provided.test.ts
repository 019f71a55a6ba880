import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/injectable-must-be-provided');

const around = (source: string) => `
    @Injectable() class A {}
    ${source}`;

test.each([['a forgotten class', '@Module({ providers: [] }) class AppModule {}', /^info: No module provides A/]])(
  'reports %s',
  async (_, source, message) => {
    expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
  },
);

test.each([
  [
    'a subclass that is provided',
    `
    @Injectable() class B extends A {}
    @Module({ providers: [B] }) class AppModule {}`,
  ],
  [
    'a bound guard',
    `
    @UseGuards(A) @Controller() class C {}
    @Module({ controllers: [C] }) class AppModule {}`,
  ],
  [
    'what wiring reports',
    `
    @Injectable() class B { constructor(a: A) {} }
    @Module({ providers: [B] }) class AppModule {}`,
  ],
  [
    'an app with absent code',
    `
    import { Plugins } from './generated';

    @Module({ imports: [Plugins] }) class AppModule {}`,
  ],
  ['a library', '@Module({}) export class LibraryModule {}'],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});
