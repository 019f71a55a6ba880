import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/factory-inject-matches-params');

const around = (source: string) => `
    @Injectable() class A {}
    @Injectable() class B {}
    ${source}`;

test.each([
  [
    'a named factory without inject',
    `
    function make(a: A) { return a; }
    @Module({ providers: [{ provide: 'X', useFactory: make }] }) class AppModule {}`,
    /^error: The factory for "X" uses a, but inject lists 0 tokens/,
  ],
  [
    'swapped tokens',
    "@Module({ providers: [A, B, { provide: 'X', useFactory: (a: A, b: B) => [a, b], inject: [B, A] }] }) class AppModule {}",
    /^error: .*opposite order/,
  ],
  [
    'a constant that is not loaded',
    "export const x = { provide: 'X', useFactory: (a, b) => [a, b], inject: [A] };",
    /^warning/,
  ],
  [
    'a spare token',
    "@Module({ providers: [A, { provide: 'X', useFactory: () => 1, inject: [A] }] }) class AppModule {}",
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'optional, unused and rest parameters',
    "@Module({ providers: [{ provide: 'X', useFactory: (_unused, b?: B, ...rest) => [b, rest] }] }) class AppModule {}",
  ],
  [
    'a list that cannot be read',
    `
    import { tokens } from 'vendor';
    @Module({ providers: [{ provide: 'X', useFactory: (a, b) => [a, b], inject: [...tokens] }] }) class AppModule {}`,
  ],
  [
    'a spread list',
    `
    const tokens = [A, B];
    @Module({ providers: [A, B, { provide: 'X', useFactory: (a: A, b: B) => [a, b], inject: [...tokens] }] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});
