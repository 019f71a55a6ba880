import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';

const PRELUDE = `
import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
`;

async function messages(source: string, files = {}) {
  const main = `${PRELUDE}${source}\nNestFactory.create(AppModule);`;
  return (await findingsOf('wiring/invalid-export', { 'src/main.ts': main, ...files })).map(({ message }) => message);
}

test('names the module and the token', async () => {
  expect(await messages("@Module({ exports: ['PORT'] }) class AppModule {}")).toEqual([
    'AppModule exports "PORT", but neither provides it nor imports it as a module. The app will not boot.',
  ]);
});

test.each([
  "import { Vendor } from 'vendor'; @Module({ imports: [Vendor.forRoot()], exports: [Vendor] }) class AppModule {}",
  "import { made } from 'vendor'; @Module({ providers: made(), exports: ['PORT'] }) class AppModule {}",
])('accepts what unseen code may own: %s', async (source) => {
  expect(await messages(source)).toEqual([]);
});
