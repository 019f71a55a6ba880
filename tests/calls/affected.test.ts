import { expect, test } from 'vitest';
import type { Finding } from '../../src/findings/finding.js';
import { reviewOf, scanOf } from '../support/analyse.js';

const RULES = /fire-and-forget|require-guards/;
const IMPORTS = `import { Controller, ForbiddenException, Get, Inject, Injectable, Module } from '@nestjs/common';`;

/** No file that calls a class imports it. */
const APP = `
//- tsconfig.json
{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true, "paths": { "@log": ["./src/quiet.ts"] } } }
//- src/quiet.ts
export function log() {}
//- src/loud.ts
export async function log() {}
//- src/ports.ts
export interface Mailer { send(): void }
export interface Audit { note(): void }
//- src/smtp.ts
${IMPORTS}
export class Smtp {
  send() { return 1; }
  async later() {}
  own(user) { if (!user) throw new ForbiddenException(); }
}
export class Queue { async send() {} own() {} }
//- src/disk-audit.ts
import type { Audit } from './ports';
export class Disk implements Audit { async note() {} }
//- src/spare.ts
import type { Audit } from './ports';
export class Spare { note() {} }
//- src/users.ts
${IMPORTS}
import { log } from '@log';
import type { Audit, Mailer } from './ports';
@Injectable() export class Users {
  constructor(@Inject('MAILER') private mailer: Mailer, @Inject('AUDIT') private audit: Audit) {}
  add() { this.mailer.send(); this.audit.note(); log(); }
  own(user) { this.mailer.own(user); }
}
//- src/api.ts
${IMPORTS}
import { Users } from './users';
@Controller('users') export class Api { constructor(private users: Users) {} @Get() list(user) { this.users.own(user); } @Get('a') open() {} }
//- src/main.ts
${IMPORTS}
import { NestFactory } from '@nestjs/core';
import { Api } from './api';
import { Queue, Smtp } from './smtp';
import { Users } from './users';
function mailer() { return Smtp; }
@Module({ controllers: [Api], providers: [Users, { provide: 'MAILER', useClass: mailer() }, { provide: 'AUDIT', useFactory: make }] })
class AppModule {}
async function bootstrap() { const app = await NestFactory.create(AppModule); await app.listen(1); }
bootstrap();`;

const keys = (findings: Finding[]) => findings.filter(({ rule }) => RULES.test(rule)).map(({ message }) => message);

test.each([
  ['a method becomes async', 'send() { return 1; }', 'async send() { return 1; }'],
  ['a body starts to return a promise', 'return 1;', 'return this.later();'],
  ['a body loses its check', 'if (!user) throw new ForbiddenException();', ''],
  ['a body binds another class', 'return Smtp;', 'return Queue;'],
  ['a second implementation appears', 'class Spare {', 'class Spare implements Audit {'],
  ['an alias leads elsewhere', './src/quiet.ts"', './src/loud.ts"'],
  ['the bootstrap adds a guard', 'await app.listen', 'app.useGlobalGuards(guard); await app.listen'],
])('a review equals the difference of two scans when %s, and when that is undone', async (_, from, to) => {
  const head = APP.replace(from, to);
  const [before = [], after = []] = await Promise.all(
    [APP, head].map(async (side) => keys((await scanOf(side)).findings)),
  );
  const [come, gone] = [after.filter((key) => !before.includes(key)), before.filter((key) => !after.includes(key))];
  expect([...come, ...gone]).not.toEqual([]);
  const forwards = await reviewOf(APP, head);
  const backwards = await reviewOf(head, APP);
  expect([keys(forwards.introduced), keys(forwards.fixed)]).toEqual([come, gone]);
  expect([keys(backwards.introduced), keys(backwards.fixed)]).toEqual([gone, come]);
});

test('an untouched caller is reported on the line that made its callee async', async () => {
  const { introduced, impact } = await reviewOf(APP, APP.replace('send() { return 1', 'async send() { return 1'));
  expect(introduced.filter(({ rule }) => RULES.test(rule))).toMatchObject([
    { file: 'src/users.ts', line: 6, anchor: { file: 'src/smtp.ts', line: 3, side: 'RIGHT' } },
  ]);
  expect(impact.analysedFiles).toContain('src/users.ts');
});

const CHECK = 'if (!user.admin) throw new ForbiddenException();';

test.each([
  [`export function run(user) { ${CHECK} }`, `export * from './policy';`, `* as lib`, 'lib.run'],
  [`export function run(user) { ${CHECK} }`, `import { run } from './policy'; export { run };`, `* as lib`, 'lib.run'],
  [`export function run(user) { ${CHECK} }`, `import { run } from './policy'; export { run };`, `{ run }`, 'run'],
  [
    `class Policy { run(user) { ${CHECK} } } export const policy = new Policy();`,
    `export * from './policy';`,
    `{ policy }`,
    'policy.run',
  ],
  [`export class Policy { static run(user) { ${CHECK} } }`, `export * from './policy';`, `* as lib`, 'lib.Policy.run'],
])('a lost check is traced from %s through %s to %s', async (policy, barrel, imported, callee) => {
  const base = `
//- src/policy.ts
${IMPORTS}
export const kept = ForbiddenException;
${policy}
//- src/index.ts
${barrel}
//- src/api.ts
${IMPORTS}
import ${imported} from './index';
@Controller('users') export class Api { @Get() list(user) { ${callee}(user); } }`;
  const head = base.replace(CHECK, '');
  const { introduced } = await reviewOf(base, head);
  expect(keys((await scanOf(base)).findings)).toEqual([]);
  expect(keys(introduced)).toEqual([expect.stringContaining('GET /users')]);
});
