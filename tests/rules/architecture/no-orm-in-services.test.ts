import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-orm-in-services');

test.each([
  [
    'a generated client',
    `
    import { PrismaClient } from './generated/client';
    class Db extends PrismaClient {}
    @Injectable() class A { constructor(db: Db) {} }`,
    /^info: A reaches the database through Db/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a repository',
    `
    import { DataSource } from 'typeorm';
    @Injectable() class UserRepo { constructor(source: DataSource) {} }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
