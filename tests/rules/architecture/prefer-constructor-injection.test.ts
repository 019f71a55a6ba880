import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/prefer-constructor-injection');

test.each([
  [
    'a wrapped decorator',
    `
    const Host = () => Inject('HOST');
    @Injectable() class A { @Host() host: string; }`,
    /^info: A.host is injected as a property/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([['an abstract base', "@Injectable() abstract class A { @Inject('HOST') host: string; }"]])(
  'accepts %s',
  async (_, source) => {
    expect(await said(source)).toEqual([]);
  },
);
