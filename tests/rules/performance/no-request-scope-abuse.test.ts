import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('performance/no-request-scope-abuse');

test.each([
  [
    'a custom provider',
    "export const tenant = { provide: 'TENANT', scope: Scope.REQUEST, useFactory: () => 1 };",
    /^info: Scope.REQUEST builds/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a durable provider', '@Injectable({ scope: Scope.REQUEST, durable: true }) class A {}'],
  ['a comparison', 'export const isScoped = (scope) => scope === Scope.REQUEST;'],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
