import { expect, test } from 'vitest';
import { findingsOf } from '../../support/analyse.js';
import { testSeverities } from '../../support/severities.js';

const ID = 'performance/no-sync-io';
const controller = (members: string) => `import fs, { readFileSync as read } from 'node:fs';
import { Controller, Get } from '@nestjs/common';
const atStart = read('a');
function helper() { return fs.statSync('a'); }
@Controller() class A { ${members} }`;

testSeverities(ID, controller, [
  ['a handler, under an alias', '@Get() f() { return read("a"); }', 'warning'],
  ['what a handler calls', '@Get() f() { return this.g(); } private g() { return helper(); }', 'warning'],
  ['a method that others may call', 'load() { return read("a"); }', 'warning'],
  ['a method named for start-up', 'initKeys() { return read("a"); }', 'info'],
  ['start-up', 'a = read("a"); constructor() { helper(); } onModuleInit() { this.g(); } g() { read("a"); }'],
  ['a static method that the constructor calls', 'constructor() { A.ca(); } static ca() { return read("a"); }'],
  ['a remembered read', '@Get() f() { this.a ??= read("a"); if (!this.b) this.b = read("b"); }'],
  ['a function of the same name', '@Get() f() { return zip.readFileSync("a"); }'],
]);

test('is silent in a script', async () => {
  expect(await findingsOf(ID, { 'scripts/a.ts': controller('@Get() f() { read("a"); }') })).toEqual([]);
});

test('is silent in a class that seeds the database', async () => {
  const named = (name: string) => controller('load() { return read("a"); }').replace('class A', `class ${name}`);
  expect(await findingsOf(ID, named('CountrySeedService'))).toEqual([]);
  expect(await findingsOf(ID, named('SeedlingService'))).toHaveLength(1);
});

test('awaits the promise form where that is all it takes', async () => {
  const fixOf = async (method: string) => (await findingsOf(ID, controller(`@Get() ${method}`)))[0]?.fix?.patch;
  expect(await fixOf('async f() { return fs.readFileSync("a"); }')).toContain('return await fs.promises.readFile("a")');
  expect(await fixOf('f() { return fs.readFileSync("a"); }')).toBeUndefined();
  expect(await fixOf('async f() { return fs.readFileSync("a").length; }')).toBeUndefined();
});
