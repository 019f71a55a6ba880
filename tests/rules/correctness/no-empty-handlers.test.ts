import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-empty-handlers');

test.each([
  [
    'a wrapped route with only a comment',
    `
    const List = () => applyDecorators(Get());
    @Controller() class A { @List() list() { /* later */ } }`,
    /^info: A.list is empty/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a login guard',
    `
    import { AuthGuard } from '@nestjs/passport';
    @Controller() class A { @Get() @UseGuards(AuthGuard('google')) login() {} }`,
  ],
  ['a login under a guarded class', 'class Google {}\n@UseGuards(Google) @Controller() class A { @Get() login() {} }'],
  ['a plain method', '@Controller() class A { helper() {} }'],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
