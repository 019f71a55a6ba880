import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('performance/no-orphan-modules');

test.each([
  [
    'the topmost of a branch that is cut off',
    `
    @Module({}) class Leaf {}
    @Module({ imports: [Leaf] }) class Old { static forRoot() { return { module: Old }; } }
    @Module({ imports: [] }) class AppModule {}`,
    /^info: No app starts Old/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a lazy module',
    `
    //- src/lazy.ts
    @Module({}) export class Lazy {}
    //- src/main.ts
    export const load = () => import('./lazy');
    @Module({ imports: [] }) class AppModule {}`,
  ],
  [
    'an app with absent code',
    `
    import { Plugins } from './generated';
    @Module({}) export class Hooks {}
    @Module({ imports: [Plugins] }) class AppModule {}`,
  ],
  ['a library', '@Module({}) export class Kit {}'],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
