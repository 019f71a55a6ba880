import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-app-token-injection');

test.each([
  [
    'a look-up under an alias',
    `
    import { APP_FILTER as FILTER } from '@nestjs/core';
    export const find = (app) => app.get(FILTER);`,
    /^error: .*APP_FILTER always throws/,
  ],
  [
    'an optional injection',
    `
    @Injectable() class A { constructor(@Optional() @Inject(APP_GUARD) guard: unknown) {} }
    @Module({ providers: [A] }) class AppModule {}`,
    /^warning: .*undefined/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a constant of the same name',
    `
    //- src/keys.ts
    export const APP_FILTER = 'filter';
    //- src/main.ts
    import { APP_FILTER } from './keys';
    export const find = (app) => app.get(APP_FILTER);`,
  ],
  [
    'what wiring reports',
    `
    @Injectable() class A { constructor(@Inject(APP_GUARD) guard: unknown) {} }
    @Module({ providers: [A] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
