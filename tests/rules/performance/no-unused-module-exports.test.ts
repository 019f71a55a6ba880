import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('performance/no-unused-module-exports');

const around = (source: string) => `
    @Injectable() class A {}
    @Injectable() class B { constructor(a: A) {} }
    @Module({ providers: [A], exports: [A] }) class Home {}
    ${source}`;

test.each([
  [
    'an export whose importer has its own copy',
    '@Module({ imports: [Home], providers: [A, B] }) class AppModule {}',
    /^info: Home exports A, but no other module injects it/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'use through a re-export',
    `
    @Module({ imports: [Home], exports: [Home] }) class Shared {}
    @Module({ imports: [Shared], providers: [B] }) class AppModule {}`,
  ],
  [
    'an importer that cannot be read',
    `
    import { made } from 'vendor';
    @Module({ imports: [Home], providers: made() }) class AppModule {}`,
  ],
  [
    'a look-up',
    `
    export const find = (app) => app.get(A);
    @Module({ imports: [Home] }) class AppModule {}`,
  ],
  ['a library', ''],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});
