import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/no-duplicate-module-metadata');

test.each([
  [
    'one class under two names',
    `
    //- src/a.ts
    @Injectable() export class A {}
    //- src/main.ts
    import { A, A as B } from './a';
    @Module({ providers: [A, B] }) class AppModule {}`,
    /^warning: AppModule lists B more than once in its providers/,
  ],
  [
    'a repeated object, without quoting it',
    "@Module({ providers: [{ provide: 'KEY', useValue: 'a b' }, {provide:'KEY',useValue:'a b'}] }) class AppModule {}",
    /^warning: AppModule lists the same entry/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'values that differ in a space',
    "@Module({ providers: [{ provide: 'K', useValue: 'a b' }, { provide: 'K', useValue: 'ab' }] }) class AppModule {}",
  ],
  [
    'one class in two lists',
    `
    @Injectable() class A {}
    @Module({ providers: [A], exports: [A] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  [
    'providers: [A] }',
    `
    @Injectable() class A {}
    @Module({ providers: [A, A] }) class AppModule {}`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
