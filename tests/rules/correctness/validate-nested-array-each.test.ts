import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/validate-nested-array-each');

test.each([
  ['a generic array', 'class A { @ValidateNested() all: Array<A>; }', /^info: A.all is an array/],
  ['@IsArray', 'class A { @IsArray() @ValidateNested({ always: true }) all; }', /^info/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'options in a constant',
    `
    const EACH = { each: true };
    class A { @ValidateNested(EACH) all: A[]; }`,
  ],
  ['a single object', 'class A { @ValidateNested() one: A; }'],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  ['@ValidateNested({ each: true })', 'class A { @ValidateNested() all: A[]; }'],
  ['{ always: true, each: true }', 'class A { @ValidateNested({ always: true }) all: A[]; }'],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
