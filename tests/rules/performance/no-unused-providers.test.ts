import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('performance/no-unused-providers');

test.each([
  [
    'a provider that nobody injects',
    `
    @Injectable() class AuditListener { run() {} }
    @Module({ providers: [AuditListener] }) class AppModule {}`,
    /^warning: AppModule provides AuditListener, but nothing injects it/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'a look-up',
    `
    @Injectable() class A {}
    @Controller() class C { constructor(private refs: ModuleRef) {} run() { this.refs.get(A); } }
    @Module({ providers: [A], controllers: [C] }) class AppModule {}`,
  ],
  [
    'a discovered method',
    `
    @Injectable() class A { @Cron('* * * * *') run() {} }
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    'a decorator of its own',
    `
    const jobs = [];
    const Job = () => (type) => { jobs.push(type); };
    @Job() @Injectable() class A {}
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    'a constructor that acts',
    `
    @Injectable() class A { constructor() { process.on("exit", () => {}); } }
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    'a strategy',
    `
    import { Strategy } from 'vendor';
    @Injectable() class A extends Strategy {}
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    'providers that cannot be read',
    `
    import { Plugins } from './generated';
    @Injectable() class A {}
    @Module({ providers: [A, ...Plugins] }) class AppModule {}`,
  ],
  [
    'use by another app',
    `
    @Injectable() class A {}
    @Injectable() class B { constructor(a: A) {} onModuleInit() {} }
    @Module({ providers: [A, B] }) class Worker {}
    @Module({ providers: [A] }) class AppModule {}
    NestFactory.create(AppModule);
    NestFactory.createApplicationContext(Worker);`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});
