import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openSource } from '../../src/cli/open.js';
import { scanOf } from '../support/analyse.js';
import { snippet } from '../support/nest-snippet.js';

// Situations that users of other Nest analysers have run into.

/** `rule severity` for each finding of the rules whose ids match. */
async function found(ids: RegExp, fixture: string) {
  const { findings } = await scanOf(snippet(fixture));
  return findings.filter(({ rule }) => ids.test(rule)).map(({ rule, severity }) => `${rule} ${severity}`);
}

const UNUSED = /^wiring|unused|orphan|must-be/;

test('handlers under a wrapper around Controller, or on an undecorated base class, are examined', async () => {
  const fixture = `
    const Api = (path) => applyDecorators(Controller(path));
    class Base { @Get('a') inherited() {} }
    @Api('v1') class Orders extends Base { @Get('b') own() {} }`;
  expect(await found(/empty-handlers/, fixture)).toHaveLength(2);
});

test("a global module's token, injected without an import, is used", async () => {
  const fixture = (needs: string) => `
    const DB = Symbol('db');
    @Global() @Module({ providers: [{ provide: DB, useValue: 1 }], exports: [DB] }) class Db {}
    @Controller() class C { constructor(${needs}) {} }
    @Module({ controllers: [C] }) class Feature {}
    @Module({ imports: [Db, Feature] }) class AppModule {}`;
  expect(await found(UNUSED, fixture('@Inject(DB) db: number'))).toEqual([]);
  expect(await found(UNUSED, fixture(''))).toEqual(['performance/no-unused-module-exports info']);
});

test('a class behind useClass, useFactory or a helper is used, and only its token is injectable', async () => {
  const fixture = (needs: string) => `
    @Injectable() class A {}
    @Injectable() class B {}
    @Injectable() class Local {}
    @Injectable() class Cloud {}
    const pick = () => (process.env.CLOUD ? Cloud : Local);
    const TOKEN = Symbol('a');
    @Controller() class C { constructor(${needs}) {} }
    @Module({
      controllers: [C],
      providers: [
        { provide: TOKEN, useClass: A },
        { provide: 'B', useFactory: () => new B() },
        { provide: 'STORE', useClass: pick() },
      ],
    })
    class AppModule {}`;
  expect(await found(UNUSED, fixture('@Inject(TOKEN) a: A'))).toEqual([]);
  expect(await found(UNUSED, fixture('a: A'))).toEqual(['wiring/unresolved-dependency error']);
});

test('providers given as a shorthand property are read', async () => {
  const fixture = `
    @Injectable() class A {}
    const providers = [A];
    @Module({ providers }) class AppModule {}`;
  expect(await found(UNUSED, fixture)).toEqual(['performance/no-unused-providers warning']);
});

test('modules that import each other through forwardRef get advice, and an unwrapped import is judged apart', async () => {
  const fixture = (entry: string) => `
    //- src/a.ts
    import { B } from './b';
    @Module({ imports: [forwardRef(() => B)] }) export class A {}
    //- src/b.ts
    import { A } from './a';
    @Module({ imports: [${entry}] }) export class B {}
    //- src/main.ts
    import { A } from './a';
    @Module({ imports: [A] }) class AppModule {}`;
  expect(await found(/^wiring|circular/, fixture('forwardRef(() => A)'))).toEqual([
    'architecture/no-circular-module-deps info',
  ]);
  expect(await found(/^wiring|circular/, fixture('A'))).toEqual(['wiring/undefined-reference error']);
});

test('two modules named SharedModule neither hide a cycle nor invent one', async () => {
  const fixture = (imported: string) => `
    //- src/a/shared.ts
    import { Feature } from '../feature';
    @Module({ imports: [forwardRef(() => Feature)] }) export class SharedModule {}
    //- src/b/shared.ts
    @Module({}) export class SharedModule {}
    //- src/feature.ts
    import { SharedModule } from './${imported}/shared';
    @Module({ imports: [forwardRef(() => SharedModule)] }) export class Feature {}
    //- src/main.ts
    import { SharedModule as A } from './a/shared';
    import { SharedModule as B } from './b/shared';
    @Module({ imports: [A, B] }) class AppModule {}`;
  expect(await found(/circular/, fixture('a'))).toHaveLength(1);
  expect(await found(/circular/, fixture('b'))).toEqual([]);
});

const provider = (declaration: string) => `
  import { CommandHandler } from '@nestjs/cqrs';
  @Injectable() class Clock {}
  ${declaration}
  @Module({ providers: [Clock, A] }) class AppModule {}`;

test.each([
  '@CommandHandler(Clock) class A { constructor(clock: Clock) {} }',
  'class A { constructor(@Inject(Clock) clock: Clock) {} }',
])('a provider needs no Injectable when it has another decorator: %s', async (declaration) => {
  expect(await found(/^wiring|missing-injectable/, provider(declaration))).toEqual([]);
});

test('an undecorated provider with dependencies is an error', async () => {
  expect(await found(/^wiring|missing-injectable/, provider('class A { constructor(clock: Clock) {} }'))).toEqual([
    'correctness/no-missing-injectable error',
  ]);
});

test('an injected class that is imported as a type is reported, unless it has a token', async () => {
  const fixture = (decorator: string) => `
    //- src/clock.ts
    @Injectable() export class Clock {}
    //- src/a.ts
    import type { Clock } from './clock';
    @Injectable() export class A { constructor(${decorator} clock: Clock) {} }
    //- src/main.ts
    import { A } from './a';
    import { Clock } from './clock';
    @Module({ providers: [A, Clock, { provide: 'CLOCK', useExisting: Clock }] }) class AppModule {}`;
  expect(await found(/^wiring/, fixture(''))).toEqual(['wiring/unresolved-dependency error']);
  expect(await found(/^wiring/, fixture("@Inject('CLOCK')"))).toEqual([]);
});

test('InjectRepository gives an untyped parameter a token, and Optional does not', async () => {
  const fixture = (decorator: string) => `class User {}\n@Injectable() class A { constructor(${decorator} users) {} }`;
  expect(await found(/inject-decorator/, fixture('@InjectRepository(User)'))).toEqual([]);
  expect(await found(/inject-decorator/, fixture('@Optional()'))).toHaveLength(1);
});

test('a hook, a subclass and every started module count as use', async () => {
  const fixture = `
    @Injectable() class Base {}
    @Injectable() class Warmer extends Base { onModuleInit() {} }
    @Module({ providers: [Warmer] }) class ApiModule {}
    @Module({}) class WorkerModule {}
    NestFactory.create(ApiModule);
    NestFactory.createApplicationContext(WorkerModule);`;
  expect(await found(UNUSED, fixture)).toEqual([]);
});

test('a factory with too short an inject list is reported inline and as a constant', async () => {
  const factory = "{ provide: 'X', useFactory: (a, b) => a + b, inject: ['A'] }";
  const fixture = (entry: string) =>
    `@Module({ providers: [{ provide: 'A', useValue: 1 }, ${entry}] }) class AppModule {}`;
  for (const source of [fixture(factory), `const x = ${factory};\n${fixture('x')}`]) {
    expect(await found(/^wiring|factory/, source)).toEqual(['correctness/factory-inject-matches-params error']);
  }
});

test("entities that import each other, build output and a base class's fields are not reported", async () => {
  const fixture = `
    //- src/user.ts
    import { Team } from './team';
    export class User { team = () => Team; }
    //- src/team.ts
    import { User } from './user';
    export class Team { members = () => User; }
    //- dist/old.module.ts
    @Module({ imports: [forwardRef(() => Old)] }) export class Old {}
    //- src/main.ts
    class Base { @IsString() id: string; }
    class Input extends Base { @ApiProperty() id: string; }
    @Controller() class C { @Post() add(@Body(new ValidationPipe({ whitelist: true })) input: Input) {} }
    @Module({ controllers: [C] }) class AppModule {}`;
  expect(await found(/^wiring|circular|orphan|unvalidated/, fixture)).toEqual([]);
});

test('projects of the same name stay apart', async () => {
  const project = (folder: string) => `
    //- ${folder}/project.json
    { "name": "api" }
    //- ${folder}/src/main.ts
    @Controller() class C { constructor(@Inject('DB') db: object) {} }
    @Module({ controllers: [C] }) class AppModule {}`;
  expect(await found(/^wiring/, project('shop/api') + project('admin/api'))).toHaveLength(2);
});

test('a folder with no source is refused, not passed', () => {
  const folder = mkdtempSync(join(tmpdir(), 'wirecheck-empty-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(() => openSource(folder, undefined)).toThrow(/no source file/);
});
