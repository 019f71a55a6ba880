import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';

const PRELUDE = `
import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
`;

async function messages(source: string, files = {}) {
  const main = `${PRELUDE}${source}\nNestFactory.create(AppModule);`;
  return (await findingsOf('wiring/undefined-reference', { 'src/main.ts': main, ...files })).map(
    ({ message }) => message,
  );
}

const APP = "import './a'; @Module({}) class AppModule {}";
const cycle = (parentUsesChild: string) => ({
  'src/a.ts': `import { B } from './b'; export class A { ${parentUsesChild} }`,
  'src/b.ts': "import { A } from './a'; export class B extends A {}",
});

test('reports a parent class that has not loaded yet', async () => {
  expect(await messages(APP, cycle('make() { return new B(); }'))).toEqual([
    expect.stringMatching(/^src\/b\.ts throws as it loads: it uses A, but A is still undefined/),
  ]);
});

test('accepts the same cycle when the compiler drops the import', async () => {
  expect(await messages(APP, cycle('child?: B;'))).toEqual([]);
});

test('reports false among the imports', async () => {
  expect(await messages('@Module({ imports: [false] }) class AppModule {}')).toEqual([
    'The imports of AppModule hold false, which Nest rejects. The app will not boot.',
  ]);
});
