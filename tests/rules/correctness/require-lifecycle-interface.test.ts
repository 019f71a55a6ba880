import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/require-lifecycle-interface');

test.each([
  [
    'a bare hook',
    '@Injectable() class A { onModuleDestroy() {} }',
    /^info: A has onModuleDestroy but does not implement OnModuleDestroy/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'an interface that extends it',
    `
    import { OnModuleInit as Init } from '@nestjs/common';
    interface Plugin extends Init {}
    @Injectable() class A implements Plugin { onModuleInit() {} }`,
  ],
  [
    'an override',
    `
    class Base { onModuleInit() {} }
    @Injectable() class A extends Base { onModuleInit() {} }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  ['class A<T> implements OnModuleInit {', '@Injectable() class A<T> { onModuleInit() {} }'],
  [
    'implements B, OnModuleInit {',
    `
    interface B {}
    @Injectable() class A implements B { onModuleInit() {} }`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
