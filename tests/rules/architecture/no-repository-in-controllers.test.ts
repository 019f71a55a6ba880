import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-repository-in-controllers');

test.each([
  [
    "a subclass of an ORM's repository",
    `
    import { Repository } from 'typeorm';
    class Users extends Repository<object> {}
    @Controller() class A { constructor(users: Users) {} }`,
    /^info: A injects the repository Users/,
  ],
  [
    'an interface behind a token',
    `
    interface UserRepo {}
    @Controller() class A { @Inject('USERS') users: UserRepo; }`,
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    "an ORM's own type",
    `
    import { Repository } from 'typeorm';
    @Controller() class A { constructor(users: Repository<object>) {} }`,
  ],
  [
    'a service for repositories',
    `
    class RepositoryService {}
    @Controller() class A { constructor(service: RepositoryService) {} }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
