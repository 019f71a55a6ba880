import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-async-without-await');

test.each([
  [
    'an await that is only in a callback',
    '@Injectable() class A { async run(all) { all.forEach(async (one) => await one); } }',
    /^info: A.run is async but never awaits/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['a returned call', '@Injectable() class A { async run(db) { return db.find(); } }'],
  ['for await', '@Injectable() class A { async run(all) { for await (const one of all) one(); } }'],
  ['a handler', '@Controller() class A { @Get() async list() { return []; } }'],
  [
    'an interface',
    `
    interface Job { run(): Promise<number> }
    @Injectable() class A implements Job { async run() { return 1; } }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
