import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-orm-in-controllers');

test.each([
  [
    'an alias',
    `
    import { Kysely } from 'kysely';
    type Db = Kysely<object>;
    @Controller() class A { constructor(@Inject('DB') db: Db) {} }`,
    /^info: A reaches the database through Db/,
  ],
  [
    'a decorator',
    `
    class User {}
    @Controller() class A { constructor(@InjectRepository(User) users) {} }`,
    /^info/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a class that only shares a name',
    `
    class DataSource {}
    @Controller() class A { constructor(source: DataSource) {} }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
