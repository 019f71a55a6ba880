import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-service-locator');

test.each([
  [
    'an inherited reference of any name',
    `
    @Injectable() class Mailer {}
    class Base { constructor(protected refs: ModuleRef) {} }
    @Injectable() class A extends Base { run() { this.refs.get(Mailer); } }`,
    /^info: A looks up Mailer/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a token chosen at run time',
    '@Injectable() class A { constructor(private refs: ModuleRef) {} run(type) { this.refs.get(type); } }',
  ],
  [
    'a scoped provider',
    `
    @Injectable({ scope: Scope.TRANSIENT }) class Job {}
    @Injectable() class A { constructor(private refs: ModuleRef) {} run() { this.refs.resolve(Job); } }`,
  ],
  [
    'something else named moduleRef',
    "@Injectable() class A { moduleRef = new Map(); run() { this.moduleRef.get('a'); } }",
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
