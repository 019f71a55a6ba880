import { describe, expect, test } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import { graph, neighbours } from '../../src/review/graph.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { type Files, filesOf } from '../support/analyse.js';
import { NEST_IMPORTS, nestApp } from '../support/nest-app.js';

const label = (id: string) => id.slice(id.indexOf(':') + 1);

/** Also checks that looking for callers finds each edge that resolving forwards does. */
async function callsIn(fixture: string | Files) {
  const snapshot = memorySnapshot(filesOf(fixture));
  const store = new FactsStore();
  const { calls } = await graph(snapshot, store);
  for (const call of calls) expect(await neighbours(snapshot, store, 'callers', call.to)).toContainEqual(call);
  return calls.map(({ from, to, via }) => `${label(from)} > ${label(to)} ${via}`);
}

const MAILERS = `
  interface Mailer { send(): void }
  @Injectable() class Smtp implements Mailer { send() {} }
  @Injectable() class Fake implements Mailer { send() {} }`;

describe('the provider that the injector binds wins', () => {
  const users = (parameter: string) =>
    `@Injectable() class Users { constructor(${parameter}) {} add() { this.mailer.send(); } }`;

  test.each([
    ['useClass', users('private mailer: Fake'), '{ provide: Fake, useClass: Smtp }'],
    ['useExisting', users('private mailer: Fake'), 'Smtp, { provide: Fake, useExisting: Smtp }'],
    [
      'a factory',
      `function make() { return new Smtp(); } ${users('private mailer: Fake')}`,
      '{ provide: Fake, useFactory: () => make() }',
    ],
    ['useValue', users('private mailer: Fake'), '{ provide: Fake, useValue: new Smtp() }'],
    ['a string', users(`@Inject('M') private mailer: Mailer`), `{ provide: 'M', useClass: Smtp }`],
    ['a symbol', `const M = Symbol(); ${users('@Inject(M) private mailer: any')}`, '{ provide: M, useClass: Smtp }'],
    [
      'a property',
      `@Injectable() class Users { @Inject('M') mailer: Mailer; add() { this.mailer.send(); } }`,
      `{ provide: 'M', useClass: Smtp }`,
    ],
  ])('with %s', async (_, consumer, provider) => {
    expect(await callsIn(nestApp(MAILERS + consumer, `providers: [Users, ${provider}]`))).toEqual([
      'Users.add > Smtp.send binding',
    ]);
  });

  test('with one edge for each branch of a condition', async () => {
    const providers = `providers: [Users, { provide: 'M', useClass: process.env.X ? Smtp : Fake }]`;
    expect(await callsIn(nestApp(MAILERS + users(`@Inject('M') private mailer: Mailer`), providers))).toEqual([
      'Users.add > Smtp.send binding',
      'Users.add > Fake.send binding',
    ]);
  });
});

describe('without a binding', () => {
  const caller = (type: string) =>
    `class Caller { constructor(private calls: ${type}) {} run() { this.calls.start(); } }`;

  test.each([
    [
      'the exact name of a class',
      'class Calls { static start() {} } class Caller { run() { Calls.start(); } }',
      'Calls.start class-name',
    ],
    [
      'the own class of the type',
      `class Calls { start() {} } class More extends Calls { start() {} } ${caller('Calls<string> | null')}`,
      'Calls.start type',
    ],
    [
      'an alias of the type',
      `class Calls { start() {} } type Few = Pick<Calls, 'start'>; ${caller('Few')}`,
      'Calls.start type',
    ],
    [
      'the one implementation',
      `interface A {} interface B extends A {} class Impl implements B { start() {} } ${caller('A')}`,
      'Impl.start implementation',
    ],
    [
      'the one subclass',
      `abstract class A { abstract start(); } class Impl extends A { start() {} } ${caller('A')}`,
      'Impl.start implementation',
    ],
    [
      'the one class named after the type',
      `interface CallService {} class CallServiceV1 { start() {} } ${caller('CallService')}`,
      'CallServiceV1.start name-prefix',
    ],
  ])('takes %s', async (_, source, callee) => {
    expect(await callsIn(source)).toEqual([`Caller.run > ${callee}`]);
  });

  test.each([
    [
      'two implementations',
      `interface A {} class B implements A { start() {} } class C implements A { start() {} } class AV1 { start() {} } ${caller('A')}`,
    ],
    [
      'two classes named after the type',
      `class CallsV1 { start() {} } class CallsV2 { start() {} } ${caller('Calls')}`,
    ],
    [
      "a package's type",
      `import { Repository } from 'typeorm'; class RepositoryX extends Repository { start() {} } ${caller('Repository')}`,
    ],
    ['a built-in type', `class MapService { start() {} } ${caller('Map')}`],
    ['a type parameter', `class T { start() {} } ${caller('T').replace('Caller', 'Caller<T>')}`],
    [
      'a method of the same name on something unknown',
      'class Users { constructor(private repo) {} find() { this.repo.find(); } }',
    ],
    [
      'a class that wraps its own kind',
      'interface R {} class Cached implements R { constructor(private repo: R) {} find() { this.repo.find(); } }',
    ],
    [
      'a shadowed name',
      'function save() {} function run(save) { save(); } function other() { const save = make(); save(); }',
    ],
    ['the this of a nested function', 'class A { b() {} a() { list.each(function () { this.b(); }); } }'],
  ])('has no edge for %s', async (_, source) => {
    expect(await callsIn(source)).toEqual([]);
  });
});

test('covers inheritance, super, optional chaining, arrow members and local aliases', async () => {
  expect(
    await callsIn(`
      class Store { read() {} }
      class Repo extends Store { write = () => {}; }
      class Base { constructor(protected repo: Repo) {} save() { this.repo?.write?.(); } }
      class Users extends Base {
        save() { super.save(); this.other(); }
        other = () => { const { repo } = this; list.map(() => repo.read()); };
        each() { list.map(this.save.bind(this)); }
      }`),
  ).toEqual([
    'Base.save > Repo.write type',
    'Users.save > Base.save super',
    'Users.save > Users.other this',
    'Users.other > Store.read type',
    'Users.each > Users.save this',
  ]);
});

test('covers default values and fields that hold functions', async () => {
  expect(
    await callsIn(`class Tools {
      table = { run: async () => { await this.limit(); } };
      limit() {}
      page({ size = this.limit() }) {}
    }`),
  ).toEqual(['Tools.table > Tools.limit this', 'Tools.page > Tools.limit this']);
});

test('follows functions through aliases, barrels and namespaces, and keeps namesakes apart', async () => {
  const snapshot = memorySnapshot(
    filesOf(`
//- a/users.ts
export class Users { find() {} }
export function slug() {}
export const text = { trim() {} };
//- b/users.ts
export class Users { find() {} }
//- a/index.ts
export * from './users';
//- main.ts
import { slug as toSlug, text } from './a';
import * as all from './a';
import { Users } from './b/users';
export const run = (users: Users) => { toSlug(); all.text.trim(); users.find(); };`),
  );
  const store = new FactsStore();
  const { calls } = await graph(snapshot, store);
  expect(calls.map(({ to }) => to)).toEqual(['a/users.ts:slug', 'a/users.ts:text.trim', 'b/users.ts:Users.find']);
  expect(await neighbours(snapshot, store, 'callers', 'slug')).toEqual([calls[0]]);
  expect(await neighbours(snapshot, store, 'callers', '.\\b\\users.ts:Users.find')).toEqual([calls[2]]);
  expect(await neighbours(snapshot, store, 'callees', 'run')).toEqual(calls);
  await expect(neighbours(snapshot, store, 'callers', 'Users.find')).rejects.toThrow(
    'a/users.ts:Users.find, b/users.ts',
  );
  await expect(neighbours(snapshot, store, 'callers', 'slog')).rejects.toThrow('slug');
});

test('reads plain JavaScript', async () => {
  expect(
    await callsIn(`
//- src/repo.js
class Repo { find() {} }
module.exports = { Repo, log() {} };
//- src/main.js
import { Dependencies, Injectable, Module } from '@nestjs/common';
const { Repo, log } = require('./repo');
@Injectable() @Dependencies(Repo)
class Users {
  constructor(repo) { this.users = repo; this.spare = new Repo(); }
  one() { this.users.find(); }
  two() { this.spare.find(); log(); }
}
@Module({ providers: [Repo, Users] }) class AppModule {}`),
  ).toEqual(['Users.one > Repo.find binding', 'Users.two > Repo.find type', 'Users.two > default.log function']);
});

test('lists what each class takes and extends', async () => {
  const source = `${NEST_IMPORTS} import { inject, Input } from '@angular/core';
    class Users extends Base<User> implements OnInit, ns.Store<User> {
      @Inject('X') a: Mailer; @InjectRepository(User) b: Repository<User>; c = inject(Http); @Input() d: User; e: User;
      constructor(private repo: Repository<User>, name: string, count: number, config?: Config) {}
    }`;
  const { classes } = await graph(memorySnapshot(filesOf(source)), new FactsStore());
  expect(classes).toEqual({
    'src/main.ts:Users': {
      constructorDeps: { repo: 'Repository', config: 'Config' },
      fieldDeps: { a: 'Mailer', b: 'Repository', c: 'Http' },
      baseTypes: ['Base', 'OnInit', 'Store'],
    },
  });
});
