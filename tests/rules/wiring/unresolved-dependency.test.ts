import { describe, expect, test } from 'vitest';
import { scanOf } from '../../support/analyse.js';

// What real Nest can judge is in fixtures/boot-cases. These are the cases that depend on code it cannot see.

const PRELUDE = `
import { Global, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { VendorModule, VendorService, vendorProviders } from 'some-vendor';
import { GeneratedModule } from './generated';
@Injectable() class Mail {}
@Injectable() class Users { constructor(readonly mail: Mail) {} }
@Module({ providers: [Mail], exports: [Mail] }) class MailModule {}
@Module({ providers: [Mail], exports: [Mail] }) class FakeMailModule {}
@Module({ providers: [Users] }) class UsersModule {}
`;

async function verdict(metadata: string, more = '', files = {}) {
  const main = `${PRELUDE}${more}\n@Module(${metadata}) class AppModule {}\nNestFactory.create(AppModule);`;
  const { findings, stats, unchecked } = await scanOf({ 'src/main.ts': main, ...files });
  const [finding] = findings.filter(({ rule }) => rule.startsWith('wiring/'));
  if (stats.injections.unknown) expect(unchecked.map(({ reason }) => reason).join()).toContain('Could not tell');
  return finding?.severity ?? (stats.injections.unknown ? 'unknown' : 'resolved');
}

describe('unknown stays narrow', () => {
  test.each([
    ['error', '{ imports: [VendorModule.forRoot({ port: 1 })], providers: [Users] }'],
    ['error', '{ providers: [Users, ...vendorProviders()] }'],
    ['unknown', '{ imports: [VendorModule.forFeature([Mail])], providers: [Users] }'],
    ['unknown', '{ imports: [VendorModule.wrap(MailModule), UsersModule] }'],
    ['unknown', '{ imports: [GeneratedModule], providers: [Users] }'],
    ['error', '{ imports: [GeneratedModule, UsersModule] }'],
    ['unknown', '{ providers: [Users, ...require(process.env.PLUGINS).providers] }'],
    ['error', '{ imports: [UsersModule], providers: [...require(process.env.PLUGINS).providers] }'],
    [
      'info',
      '{ providers: (() => { const all = [Users]; vendorProviders().forEach((p) => all.push(p, Mail)); return all; })() }',
    ],
    ['unknown', '{ providers: [Users, ...vendorProviders().map((p) => Mail)] }'],
    ['error', '{ providers: [Users, { provide: `x:${process.env.X}`, useValue: 1 }] }'],
  ])('%s: %s', async (expected, metadata) => {
    expect(await verdict(metadata)).toBe(expected);
  });

  test("a package's container may give back any class that other code has put in it", async () => {
    const container = 'const container = new VendorService(); function fill() { container.bind(Mail); }';
    const listed = 'container.getAll().map((one) => ({ provide: one.constructor, useValue: one }))';
    expect(await verdict(`{ providers: [Users, ...${listed}] }`, container)).toBe('unknown');
  });

  test('a root module that the caller hands over may have what the bootstrap code asks for', async () => {
    const start = 'export async function start(root) { (await NestFactory.create(root)).get(Mail); }';
    expect(await verdict('{}', start)).toBe('resolved');
  });

  test("a package's token is missing only when no unseen module could provide it", async () => {
    const consumer = '@Injectable() class Uses { constructor(readonly vendor: VendorService) {} }';
    expect(await verdict('{ providers: [Uses] }', consumer)).toBe('error');
    expect(await verdict('{ imports: [VendorModule], providers: [Uses] }', consumer)).toBe('unknown');
  });

  test("the inject list of an unseen module's async options sees only their imports", async () => {
    const options = (imports: string) =>
      `{ imports: [MailModule, VendorModule.forRootAsync({ imports: [${imports}], inject: [Mail], useFactory: (m) => m })] }`;
    expect(await verdict(options(''))).toBe('error');
    expect(await verdict(options('MailModule'))).toBe('resolved');
  });
});

describe('conditions', () => {
  test.each([
    ['info', '{ imports: process.env.A ? [MailModule] : [], providers: [Users] }'],
    ['resolved', '{ imports: [process.env.A ? MailModule : FakeMailModule], providers: [Users] }'],
    ['resolved', '{ imports: process.env.A ? [MailModule] : [], providers: process.env.A ? [Users] : [] }'],
    ['info', '{ imports: process.env.A ? [MailModule] : [], providers: process.env.B ? [Users] : [] }'],
    ['error', '{ imports: process.env.A ? [UsersModule] : [], providers: process.env.A ? [] : [Users] }'],
    ['error', '{ imports: process.env.A ? [VendorModule] : [], providers: [Users] }'],
  ])('%s: %s', async (expected, metadata) => {
    expect(await verdict(metadata)).toBe(expected);
  });

  test('a branch that throws on purpose is not reported', async () => {
    const pick =
      'function pick() { let found; if (process.env.A) found = MailModule; else throw new Error(); return found; }';
    expect(await verdict('{ imports: [pick()], providers: [Users] }', pick)).toBe('resolved');
  });
});

test('a request-scoped provider fails at boot before Nest 11, and on first use since', async () => {
  const scoped = '@Injectable({ scope: Scope.REQUEST }) class Scoped { constructor(readonly mail: Mail) {} }';
  const on = (version: string) => ({ 'package.json': JSON.stringify({ dependencies: { '@nestjs/core': version } }) });
  expect(await verdict('{ providers: [Scoped] }', scoped, on('^10.0.0'))).toBe('error');
  expect(await verdict('{ providers: [Scoped] }', scoped, on('^11.2.0'))).toBe('warning');
});

test.each([
  ['{ imports: [MailModule], providers: [ByName] }', 'resolved'],
  ['{ providers: [Mail, ByName] }', 'resolved'],
  ['{ providers: [Users, { provide: "Mail", useValue: 1 }] }', 'resolved'],
  ['{ providers: [Users, Twin] }', 'resolved'],
  ['{ imports: [Renamed], providers: [Users] }', 'resolved'],
  ['{ imports: [UsersModule, MailModule], providers: [ByName] }', 'error'],
])('before Nest 8 a class stands for its name: %s', async (metadata, expected) => {
  const more = `@Injectable() class ByName { constructor(@Inject('Mail') readonly mail) {} }
    const Twin = (() => { class Mail {} return Mail; })();
    @Module({ providers: [Mail], exports: ['Mail'] }) class Renamed {}`;
  const on = (version: string) => ({ 'package.json': JSON.stringify({ dependencies: { '@nestjs/core': version } }) });
  expect(await verdict(metadata, more, on('^7.6.0'))).toBe(expected);
  expect(await verdict(metadata, more, on('^8.0.0'))).toBe('error');
});

test('a library is judged only on what fails under any host', async () => {
  const wiring = async (source: string) =>
    (await scanOf(`${PRELUDE}${source}`)).findings
      .filter(({ rule }) => rule.startsWith('wiring/'))
      .map(({ message }) => message);
  expect(await wiring('')).toEqual([]);
  expect(
    await wiring(
      'interface Port {} @Injectable() class Lib { constructor(port: Port) {} } @Module({ providers: [Lib] }) class M {}',
    ),
  ).toEqual([expect.stringMatching(/^Lib needs Port, but an interface .* An app that loads it will not boot\.$/)]);
});

test('an app that only a test starts is not judged', async () => {
  const { findings } = await scanOf({
    'src/main.ts': `${PRELUDE}export { UsersModule }; NestFactory.create(MailModule);`,
    'test/setup.ts':
      "import { NestFactory } from '@nestjs/core'; import { UsersModule } from '../src/main'; NestFactory.create(UsersModule);",
  });
  expect(findings.filter(({ rule }) => rule.startsWith('wiring/'))).toEqual([]);
});

test('set-up code that is too much to evaluate does not hide the app', async () => {
  const { findings } = await scanOf(`${PRELUDE}
    function spin() { while (true) {} }
    async function bootstrap() { spin(); await NestFactory.create(UsersModule); }
    bootstrap();`);
  expect(findings.filter(({ severity }) => severity === 'error')).toHaveLength(1);
});

describe("wiring that is set up behind the decorators' backs is no error", () => {
  const MAIL = 'Mail, Users';
  test.each([
    ['{ imports: [Late], providers: [Users] }', 'class Late {} Module({ providers: [Mail], exports: [Mail] })(Late);'],
    ['{ imports: [MailModule, UsersModule] }', 'Global()(MailModule);'],
    [
      '{ imports: [make()], providers: [Users] }',
      'function make() { class M {} Module({ imports: [MailModule], exports: [MailModule] })(M); return M; }',
    ],
    [
      '{ providers: [Mail, Port] }',
      'interface I {} @Injectable() class Port { constructor(i: I) {} } Inject(Mail)(Port, undefined, 0);',
    ],
    [
      '{ providers: all() }',
      `function all() { const list = []; Array.prototype.push.apply(list, [${MAIL}]); return list; }`,
    ],
  ])('resolved: %s', async (metadata, more) => {
    expect(await verdict(metadata, more)).toBe('resolved');
  });

  test.each([
    ['{ imports: [UsersModule] }', `Reflect.defineMetadata('providers', [${MAIL}], UsersModule);`],
    [
      '{ providers: [Users, ...list] }',
      'const list = [UsersModule]; const Into = (all) => (type) => { all.push(type); }; @Into(list) class Other {}',
    ],
    [
      '{ providers: [Users, ...registry.all] }',
      'class Registry { all = []; add(type) { this.all.push(type); } } const registry = new Registry();',
    ],
    [
      '{ providers: [Wrapped] }',
      'const Swap = () => (type) => { @Injectable() class W extends type { constructor() { super(); } } return W; }; @Swap() class Wrapped { constructor(mail: Mail) {} }',
    ],
  ])('unknown: %s', async (metadata, more) => {
    expect(await verdict(metadata, more)).toBe('unknown');
  });
});

test('a module that the caller of the bootstrap code hands over may provide anything', async () => {
  const host = `@Module({ providers: [Users] }) class Host {}
    export const start = (extra) => NestFactory.create({ module: Host, imports: [extra] });`;
  expect(await verdict('{}', host)).toBe('unknown');
});

test('a module that fails whenever a condition loads it is a warning, unless another app can load it', async () => {
  const metadata = '{ imports: process.env.A ? [UsersModule] : [] }';
  const other = `@Global() @Module({ providers: [Mail], exports: [Mail] }) class Shared {}
    @Module({ imports: [Shared, UsersModule] }) class Other {} NestFactory.create(Other);`;
  expect(await verdict(metadata)).toBe('warning');
  expect(await verdict(metadata, other)).toBe('info');
});

test.each([
  ['error', 'VendorModule.forRoot({ port: 1 })'],
  ['unknown', 'VendorModule.forRoot({ entities: [Order] })'],
  ['unknown', 'VendorModule.forRoot({ entities: [Order.name] })'],
  ['unknown', 'VendorModule.forRoot({ entities: [`${__dirname}/**/*.entity{.ts,.js}`] })'],
])("an entity's repository is %s beside %s", async (expected, vendor) => {
  const orders = `import { InjectRepository } from '@nestjs/typeorm'; class Order {}
    @Injectable() class Orders { constructor(@InjectRepository(Order) readonly rows) {} }
    @Module({ providers: [Orders] }) class OrdersModule {}`;
  expect(await verdict(`{ imports: [${vendor}, OrdersModule] }`, orders)).toBe(expected);
});

test('checks of the environment that are too tangled to compare do not end the scan', async () => {
  const twelve = (make: (index: number) => string) => Array.from({ length: 12 }, (_, index) => make(index));
  const checks = `const env = process.env; function settings() {
    const first = [${twelve((i) => `!env.A${i}`).join()}];
    ${twelve((i) => `if (!env.A${i} && !env.B${i}) throw new Error();`).join(' ')}
    return env.MAIL ? [MailModule] : [];
  }`;
  expect(await verdict('{ imports: settings(), providers: [Users] }', checks)).toBe('resolved');
});
