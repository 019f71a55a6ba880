import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { bootOnRealNest } from '../../support/real-nest/index.js';

const PRELUDE = `
import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
`;

async function messages(source: string, files = {}) {
  const main = `${PRELUDE}${source}\nNestFactory.create(AppModule);`;
  return (await findingsOf('wiring/circular-dependency', { 'src/main.ts': main, ...files })).map(
    ({ message }) => message,
  );
}

const loop = (token: string) => `
  @Injectable() class A { constructor(@Inject('B') b) {} }
  @Injectable() class B { constructor(@Inject(${token}) a) {} }
  @Module({ providers: [{ provide: 'B', useClass: B }, A] }) class AppModule {}`;

test('prints the loop once', async () => {
  expect(await messages(loop('A'))).toEqual([
    'A in AppModule needs B, which needs A, so none of them can be built first. The app will not boot.',
  ]);
});

test('accepts a loop with a forwardRef in it', async () => {
  expect(await messages(loop('forwardRef(() => A)'))).toEqual([]);
});

test('only warns of a loop with an optional dependency, which real Nest boots in one order and not the other', async () => {
  const providers = [
    "{ provide: 'A', useFactory: () => ({}), inject: [{ token: 'B', optional: true }] }",
    "{ provide: 'B', useFactory: () => ({}), inject: ['A'] }",
  ];
  const verdicts = [];
  for (const listed of [providers, providers.toReversed()]) {
    const source = `@Module({ providers: [${listed.join()}] }) class AppModule {}`;
    expect(await messages(source)).toEqual([
      expect.stringContaining('will boot only if Nest happens to reach the optional'),
    ]);
    verdicts.push(await bootOnRealNest({ 'src/main.ts': `${PRELUDE}${source}\nNestFactory.create(AppModule);` }));
  }
  expect(verdicts).toEqual([expect.stringContaining('circular dependency'), 'boots']);
});

test.each([
  ['TRANSIENT', 'The app will not boot.'],
  ['REQUEST', 'can fail or hang when they are first used'],
])('a loop through a %s provider', async (scope, consequence) => {
  const source = loop('A').replace('@Injectable() class B', `@Injectable({ scope: Scope.${scope} }) class B`);
  expect(await messages(`import { Scope } from '@nestjs/common';${source}`)).toEqual([
    expect.stringContaining(consequence),
  ]);
});
