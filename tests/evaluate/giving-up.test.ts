import { expect, test } from 'vitest';
import { scanOf } from '../support/analyse.js';

/** 256 texts, which is past the limit of alternatives. */
const TANGLE = `let label = ''; ${[...'ABCDEFGH'].map((name) => `if (process.env.${name}) label += '${name}';`).join(' ')}`;

async function scanned(code: string) {
  const { findings, unchecked } = await scanOf(`
import { Global, Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
@Injectable() class Db {}
@Injectable() class Users { constructor(private readonly db: Db) {} }
${code}
NestFactory.create(AppModule);`);
  return { errors: findings.filter(({ severity }) => severity === 'error').map(({ message }) => message), unchecked };
}

test.each(
  Object.entries({
    'an object that it is given': `function addDb(meta) { TANGLE meta.providers = [Db]; meta.exports = [Db]; }
      @Module({}) class DbModule { static forRoot() { const meta = { module: DbModule }; addDb(meta); return meta; } }
      @Module({ imports: [DbModule.forRoot()], providers: [Users] }) class AppModule {}`,
    'an instance that it is given': `class Options { withDb = false; }
      function configure(options) { TANGLE options.withDb = true; }
      function providers() { const options = new Options(); configure(options); return options.withDb ? [Db] : []; }
      @Module({ providers: [Users, ...providers()] }) class AppModule {}`,
    'a list that it is given': `function add(list) { TANGLE list.push(Db); }
      function providers() { const list = [Users]; add(list); return list; }
      @Module({ providers: providers() }) class AppModule {}`,
    'a top-level list': `const list = [Users]; function fill() { TANGLE list.push(Db); } fill();
      @Module({ providers: list }) class AppModule {}`,
    'its own object': `const registry = { list: [Users], addDb() { TANGLE this.list.push(Db); } };
      function providers() { registry.addDb(); return registry.list; }
      @Module({ providers: providers() }) class AppModule {}`,
    'a parameter, as its decorator': `function InjectUrl(target, key, index) { TANGLE Inject('URL')(target, key, index); }
      @Injectable() class Client { constructor(@InjectUrl url: string) {} }
      @Module({ providers: [Client, { provide: 'URL', useValue: 'x' }] }) class AppModule {}`,
    'a module, as its decorator': `function Shared(target) { TANGLE Global()(target); }
      @Shared @Module({ providers: [Db], exports: [Db] }) class DbModule {}
      @Module({ providers: [Users] }) class UsersModule {}
      @Module({ imports: [DbModule, UsersModule] }) class AppModule {}`,
  }),
)('a function that branches too much before it changes %s causes no error', async (_, code) => {
  expect((await scanned(code.replace('TANGLE', ''))).errors).toEqual([]);
  expect((await scanned(code.replace('TANGLE', TANGLE))).errors).toEqual([]);
});

test('only the call is unchecked, and not the other lists of its module', async () => {
  const { unchecked } = await scanned(`
    @Module({}) class Settings { static register(options) { ${TANGLE} return { module: Settings }; } }
    @Module({ imports: [Settings.register({ name: 'a' })], providers: [Users, Db] }) class AppModule {}`);
  expect(unchecked.map(({ reason }) => reason)).toEqual([
    expect.stringContaining('an entry in the imports of AppModule'),
  ]);
});
