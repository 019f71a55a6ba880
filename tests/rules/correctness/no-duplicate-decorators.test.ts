import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/no-duplicate-decorators');

test.each([
  ['two verbs', '@Controller() class A { @Get() @Post() both() {} }', /^warning: A.both has @Get above this @Post/],
  ['a copy', 'class A { @IsString() @IsString() name: string; }', /^warning: A.name has the same @IsString twice/],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['different arguments', "@SetMetadata('a', 1) @SetMetadata('b', 1) class A {}"],
  [
    'different callbacks',
    'class A { @IsString() @Transform(() => { return 1; }) @Transform(() => { return 2; }) n: string; }',
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  [
    '{\n@IsString()\nname',
    `
    class A {
      @IsString()
      @IsString()
      name: string;
    }`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});
