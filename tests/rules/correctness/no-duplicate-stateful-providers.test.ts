import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('correctness/no-duplicate-stateful-providers');

test.each([
  [
    'a map that methods fill',
    `
    @Injectable() class S { seen = new Map(); put(key) { this.seen.set(key, 1); } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
    /^warning: AppModule and Home each provide S.* keeps in seen/,
  ],
  [
    'a counter',
    `
    @Injectable() class S { count = 0; next() { return this.count++; } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
    /^warning: .*count/,
  ],
  [
    'a job, injected or not',
    `
    @Injectable() class S { @Cron('* * * * *') sweep() {} }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S] }) class AppModule {}`,
    /^warning: .*sweep runs once for each/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a class without state',
    `
    @Injectable() class S { names = new Map(); find(key) { return this.names.get(key); } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
  ],
  [
    'a table that is loaded at start',
    `
    @Injectable() class S { texts = {}; onModuleInit() { this.load(); } private load() { this.texts.en = 1; } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
  ],
  [
    'a property filled on first use',
    `
    @Injectable() class S { client; get() { if (!this.client) this.client = {}; return this.client; } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
  ],
  [
    "a collaborator's set method",
    `
    @Injectable() class S { constructor(private cache: ModuleRef) {} put() { this.cache.set(1); } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S, U] }) class AppModule {}`,
  ],
  [
    'a copy that nobody injects',
    `
    @Injectable() class S { seen = new Map(); put(key) { this.seen.set(key, 1); } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [S] }) class AppModule {}`,
  ],
  [
    'a token of its own',
    `
    @Injectable() class S { seen = new Map(); put(key) { this.seen.set(key, 1); } }
    @Injectable() class U { constructor(s: S) {} }
    @Module({ providers: [S, U], exports: [S] }) class Home {}
    @Module({ imports: [Home], providers: [U, { provide: 'SECOND', useClass: S }] }) class AppModule {}`,
  ],
  [
    'modules that exclude each other',
    `
    @Injectable() class S { @Cron('* * * * *') sweep() {} }
    @Module({ providers: [S] }) class A {}
    @Module({ providers: [S] }) class B {}
    @Module({ imports: [process.env.ON ? A : B] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
