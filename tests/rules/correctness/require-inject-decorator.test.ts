import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/require-inject-decorator');

test.each([
  ['a class that is not loaded', '@Injectable() class A { constructor(db) {} }', /^warning: The parameter db of A/],
  [
    'an optional parameter',
    `
    @Injectable() class A { constructor(@Optional() db) {} }
    @Module({ providers: [A] }) class AppModule {}`,
    /^warning/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'what wiring reports',
    `
    @Injectable() class A { constructor(db) {} }
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    'a wrapped token',
    `
    const Db = () => Inject('DB');
    @Injectable() class A { constructor(@Db() db) {} }`,
  ],
  [
    'a class built by hand',
    `
    @Injectable() class A { constructor(db) {} }
    new A(1);`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
