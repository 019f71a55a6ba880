import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';

const PRELUDE = `
import { forwardRef, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
`;

async function messages(source: string, files = {}) {
  const main = `${PRELUDE}${source}\nNestFactory.create(AppModule);`;
  return (await findingsOf('wiring/invalid-import', { 'src/main.ts': main, ...files })).map(({ message }) => message);
}

const SOURCE = '@Injectable() class Clock {} @Module({ imports: [Clock] }) class AppModule {}';

test('names the module and the class', async () => {
  expect(await messages(SOURCE)).toEqual([
    'AppModule imports Clock, but a class marked @Injectable() is not a module. The app will not boot.',
  ]);
});

test('accepts it on Nest 8, which only warns', async () => {
  expect(await messages(SOURCE, { 'package.json': '{ "dependencies": { "@nestjs/core": "^8.4.0" } }' })).toEqual([]);
});
