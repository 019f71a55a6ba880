import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-barrel-export-internals');

test.each([
  [
    'a renamed export',
    `
    //- src/users/data.ts
    export class UserEntity {}
    //- src/users/users.ts
    @Module({}) export class Users {}
    //- src/users/index.ts
    export { UserEntity as User } from './data';`,
    /^info: This index file re-exports UserEntity/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a provider that the module exports',
    `
    //- src/users/data.ts
    export class UserRepository {}
    //- src/users/users.ts
    import { UserRepository } from './data';
    @Module({ providers: [UserRepository], exports: [UserRepository] }) export class Users {}
    //- src/users/index.ts
    export * from './data';`,
  ],
  [
    "a package's entry point",
    `
    //- src/data.ts
    export class UserEntity {}
    //- src/users.ts
    @Module({}) export class Users {}
    //- src/index.ts
    export * from './data';`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
