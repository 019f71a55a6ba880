import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/no-missing-injectable');

const around = (source: string) => `
    @Injectable() class Clock {}
    ${source}`;

test.each([
  [
    'a listed class',
    `
    class A { constructor(clock: Clock) {} }
    @Module({ providers: [Clock, A] }) class AppModule {}`,
    /^error: A has no decorator.*without injecting clock/,
  ],
  [
    'a class behind a token',
    `
    class A { constructor(clock: Clock) {} }
    @Module({ providers: [{ provide: 'A', useClass: A }] }) class AppModule {}`,
    /^error/,
  ],
  [
    'an inherited constructor',
    `
    class Base { constructor(clock: Clock) {} }
    @Injectable() class A extends Base {}
    @Module({ providers: [A] }) class AppModule {}`,
    /^error: A inherits its constructor from Base/,
  ],
  [
    "a package's subclass that wants a class of the repository",
    `
    import { Base } from 'vendor';
    class A extends Base { constructor(clock: Clock) { super(); } }
    @Module({ providers: [A] }) class AppModule {}`,
    /^error/,
  ],
  [
    'a spare instance less firmly',
    `
    class A { constructor(clock: Clock) {} }
    new A(new Clock());
    @Module({ providers: [A] }) class AppModule {}`,
    /^warning/,
  ],
  [
    'a base class that takes data less firmly',
    `
    class Client { constructor(url: string) {} }
    class Billing extends Client { constructor() { super('billing'); } }
    @Injectable() class User { constructor(client: Client) {} }
    @Module({ providers: [Client, User] }) class AppModule {}`,
    /^warning/,
  ],
  [
    'a class that others build with options less firmly',
    `
    class Limits { constructor(options: { size: number }) {} }
    @Injectable() class User { constructor(limits: Limits) {} }
    @Module({ providers: [Limits, User, { provide: 'small', useValue: new Limits({ size: 1 }) }] }) class AppModule {}`,
    /^warning/,
  ],
  [
    'a class that is listed only to be discovered less firmly',
    `
    class Table {}
    class Policy { constructor(table: Table) {} }
    class Open extends Policy {}
    @SetMetadata('policy', true) class Closed extends Policy {}
    @Module({ providers: [Closed] }) class AppModule {}`,
    /^warning/,
  ],
  [
    'a shared base class that wants a provider',
    `
    class Job { constructor(clock: Clock) {} }
    @Injectable() class Daily extends Job {}
    @Injectable() class Weekly extends Job {}
    @Module({ providers: [Clock, Daily, Weekly] }) class AppModule {}`,
    /^error/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'another decorator',
    `
    @SetMetadata('job', true) class A { constructor(clock: Clock) {} }
    @Module({ providers: [Clock, A] }) class AppModule {}`,
  ],
  [
    'a default value',
    `
    class A { constructor(limit = 1) {} }
    @Module({ providers: [A] }) class AppModule {}`,
  ],
  [
    "a parent's metadata",
    `
    @Injectable() class Base { constructor(clock: Clock) {} }
    class A extends Base { constructor(clock: Clock) { super(clock); } }
    @Module({ providers: [Clock, A] }) class AppModule {}`,
  ],
  [
    'a class that a factory builds',
    `
    class A { constructor(clock: Clock) {} }
    @Module({ providers: [{ provide: A, useFactory: () => new A(new Clock()) }] }) class AppModule {}`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});

test.each([
  [
    '@Injectable()\nclass A',
    `
    class A { constructor(clock: Clock) {} }
    @Module({ providers: [Clock, A] }) class AppModule {}`,
  ],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(around(source))).toContain(expected);
});
