import { expect, test } from 'vitest';
import { gitApply } from '../../review/fixes/git-apply.js';
import { wiring } from '../../support/agreement.js';
import { reviewOf, scanOf, sidesOf } from '../../support/analyse.js';
import { BOOTS, type Files } from '../../support/cases.js';
import { bootOnRealNest } from '../../support/real-nest/index.js';

const COMMON = "import { Inject, Injectable, Module } from '@nestjs/common';";

/** Each file gets Nest's decorators, and src/app.ts is started. */
function app(diff: string) {
  const main = "import { NestFactory } from '@nestjs/core';\nimport { App } from './app';\nNestFactory.create(App);\n";
  return sidesOf(diff.replace(/^\/\/- .*$/gm, `$&\n  ${COMMON}`)).map((files) => ({ ...files, 'src/main.ts': main }));
}

/** The distinct titles of the fixes for the wiring errors, once all of them together have booted. */
async function fixed(diff: string, mode: 'scan' | 'review' = 'scan') {
  const [base, head] = app(diff) as [Files, Files];
  const result = mode === 'scan' ? await scanOf(head) : await reviewOf(base, head);
  const errors = wiring('findings' in result ? result.findings : result.introduced, 'error');
  const titles = [...new Set(errors.map(({ fix }) => fix?.title))];
  if (titles.includes(undefined)) return titles;
  expect(await bootOnRealNest(gitApply(head, result.combinedFix?.patch ?? ''))).toBe(BOOTS);
  return titles;
}

test('a registered provider has its own dependency registered too', async () => {
  const titles = await fixed(`
//- src/app.ts
  @Injectable() class Smtp {}
  @Injectable() class Mail { constructor(smtp: Smtp) {} }
  @Injectable() class Users { constructor(mail: Mail) {} }
  @Module({ providers: [Users] }) export class App {}`);
  expect(titles).toEqual(['Add Mail to the providers of App; add Smtp to the providers of App']);
});

test('the owner is imported, with forwardRef on both sides when that closes a cycle', async () => {
  const titles = await fixed(`
//- src/mail.ts
  @Injectable() export class Mail {}
//- src/mail.module.ts
  import { Mail } from './mail';
  import { UsersModule } from './users.module';
  @Module({ imports: [UsersModule], providers: [Mail], exports: [Mail] }) export class MailModule {}
//- src/users.module.ts
  import { Mail } from './mail';
  @Injectable() class Users { constructor(mail: Mail) {} }
  @Module({ providers: [Users] }) export class UsersModule {}
//- src/app.ts
  import { UsersModule } from './users.module';
  import { MailModule } from './mail.module';
  @Module({ imports: [UsersModule, MailModule] }) export class App {}`);
  expect(titles).toEqual(['Import MailModule in UsersModule with forwardRef; wrap UsersModule in forwardRef']);
});

test('a provider that keeps state is not listed twice', async () => {
  const withMembers = (members: string) => `
//- src/app.ts
  @Injectable() class Counter { ${members} }
  @Injectable() class Users { constructor(counter: Counter) {} }
  @Module({ providers: [Users] }) class UsersModule {}
  @Module({ imports: [UsersModule], providers: [Counter] }) export class App {}`;
  expect(await fixed(withMembers('count = 0;'))).toEqual([undefined]);
  expect(await fixed(withMembers(''))).toEqual(['Add Counter to the providers of UsersModule']);
});

test('a global module that is not loaded goes into the root', async () => {
  const titles = await fixed(`
//- src/db.ts
  import { Global } from '@nestjs/common';
  @Injectable() export class Db {}
  @Global() @Module({ providers: [Db], exports: [Db] }) export class DbModule {}
//- src/app.ts
  import { Db } from './db';
  @Injectable() class Users { constructor(db: Db) {} }
  @Injectable() class Posts { constructor(db: Db) {} }
  @Module({ providers: [Users, Posts] }) class UsersModule {}
  @Module({ imports: [UsersModule] }) export class App {}`);
  expect(titles).toEqual(['Import DbModule in App']);
});

test('a configured module is shared through the module that configures it', async () => {
  const titles = await fixed(`
//- src/app.ts
  import { JwtModule, JwtService } from '@nestjs/jwt';
  @Module({ imports: [JwtModule.register({ secret: process.env.KEY })] }) class AuthModule {}
  @Injectable() class Users { constructor(jwt: JwtService) {} }
  @Module({ providers: [Users] }) class UsersModule {}
  @Module({ imports: [AuthModule, UsersModule] }) export class App {}`);
  expect(titles).toEqual(['Export JwtModule from AuthModule, and import AuthModule in UsersModule']);
});

test('a model is registered with the schema beside it', async () => {
  const titles = await fixed(`
//- src/cat.ts
  import { Schema, SchemaFactory } from '@nestjs/mongoose';
  @Schema() export class Cat {}
  export const CatSchema = SchemaFactory.createForClass(Cat);
//- src/app.ts
  import { InjectModel, MongooseModule } from '@nestjs/mongoose';
  import { Cat } from './cat';
  @Injectable() class Cats { constructor(@InjectModel(Cat.name) cats: object) {} }
  @Module({ imports: [MongooseModule.forRoot('mongodb://127.0.0.1/x', { lazyConnection: true })], providers: [Cats] })
  export class App {}`);
  expect(titles).toEqual(['Register Cat with MongooseModule.forFeature() in App']);
});

test("a package's module is imported, and one that is global goes into the root", async () => {
  const titles = await fixed(`
//- src/app.ts
  import { HttpService } from '@nestjs/axios';
  import { EventEmitter2 } from '@nestjs/event-emitter';
  @Injectable() class Users { constructor(http: HttpService, events: EventEmitter2) {} }
  @Module({ providers: [Users] }) class UsersModule {}
  @Module({ imports: [UsersModule] }) export class App {}`);
  expect(titles.sort()).toEqual(['Import EventEmitterModule.forRoot() in App', 'Import HttpModule in UsersModule']);
});

test('two fixes that each need the same new list combine into one list', async () => {
  const titles = await fixed(`
//- src/app.ts
  import { HttpService } from '@nestjs/axios';
  import { CommandBus } from '@nestjs/cqrs';
  @Injectable() class Users { constructor(http: HttpService, bus: CommandBus) {} }
  @Module({ providers: [Users] }) export class App {}`);
  expect(titles.sort()).toEqual(['Import CqrsModule in App', 'Import HttpModule in App']);
});

test('a provider and its export are restored together', async () => {
  const diff = `
//- src/app.ts
  @Injectable() class Users { constructor(@Inject('DB') db: object) {} }
  @Module({
-   providers: [{ provide: 'DB', useValue: {} }],
-   exports: ['DB'],
  })
  class DbModule {}
  @Module({ imports: [DbModule], providers: [Users] }) export class App {}`;
  expect(await fixed(diff, 'review')).toEqual([
    "Restore the provider of 'DB' to the providers of DbModule; restore 'DB' to the exports of DbModule",
  ]);
});

test('what a change removed is not restored when its file is gone too', async () => {
  const diff = `
//- src/settings.ts
- export const url = 'db://';
//- src/app.ts
- import { url } from './settings';
  @Injectable() class Users { constructor(@Inject('DB') db: object) {} }
- @Module({ providers: [Users, { provide: 'DB', useFactory: () => url }] }) export class App {}
+ @Module({ providers: [Users] }) export class App {}`;
  expect(await fixed(diff, 'review')).toEqual([undefined]);
});

test('the findings of one cause share a fix that repairs them all', async () => {
  const diff = `
//- src/app.ts
  @Injectable() class Clock {}
  @Module({ providers: [Clock], exports: [Clock] }) class ClockModule {}
- @Injectable() class Log {}
+ @Injectable() class Log { constructor(clock: Clock) {} }
  @Module({ providers: [Log] }) class A {}
  @Module({ providers: [Log] }) class B {}
  @Module({ imports: [A, B, ClockModule] }) export class App {}`;
  expect(await fixed(diff, 'review')).toEqual(['Import ClockModule in A; import ClockModule in B']);
});

test('a repair that only makes the lookup unknown is refused', async () => {
  const diff = `
//- src/db.ts
  import { plugins } from './generated';
  @Module({ providers: [{ provide: 'DB', useFactory: () => 1, inject: plugins }], exports: ['DB'] })
  export class DbModule {}
//- src/app.ts
  @Injectable() class Users { constructor(@Inject('DB') db: object) {} }
  @Module({ providers: [Users] }) export class App {}`;
  expect(await fixed(diff)).toEqual([undefined]);
});
