import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../../source/repository.js';
import { reviewOf, scanOf } from '../../support/analyse.js';
import { placesOf, testSeverities } from '../../support/severities.js';
import { drizzle, mikroOrm, prisma, typeorm } from './orms.js';

const ID = 'schema/require-primary-key';

describe('TypeORM', () =>
  testSeverities(ID, typeorm, [
    ['no key', '@Entity() class A extends BaseEntity { @Column() a; }', 'error'],
    [
      'wrapped decorators',
      '@Table() class A { @Stored() a; } @Table() class B { @Stored({ primary: true }) a; }',
      'error',
    ],
    ['an inherited key', 'class Base { @PrimaryColumn() id; } @Entity() class A extends Base {}'],
    [
      'a key from a mixin',
      'const keyed = () => { class B { @PrimaryColumn() id; } return B; }; @Entity() class A extends keyed() {}',
    ],
    ['an embedded key', 'class Key { @PrimaryColumn() id; } @Entity() class A { @Column(() => Key) key; }'],
    [
      'a decorator that notes the key for later',
      'const keys = []; const Id = () => (t, k) => { keys.push([t, k]); }; class B { @Id() id; } @Entity() class A extends B {}',
    ],
    [
      'a decorator that marks the key with metadata',
      'const Id = (t, k) => Reflect.defineMetadata("key", k, t); @Entity() class A { @Id id; }',
    ],
    ['a base marked as an entity', '@Entity() class B {} @Entity() class A extends B { @PrimaryColumn() id; }', 'info'],
    ['a base and a child without a key', '@Entity() class B {} @Entity() class A extends B {}', 'error', 'info'],
    ['a view', '@ViewEntity() class A {}'],
    ['an unseen base', 'import { Base } from "./generated"; @Entity() class A extends Base {}'],
    ["a package's base", 'import { Base } from "shared"; @Entity() class A extends Base {}'],
    ['an unseen decorator', 'import { Id } from "shared"; @Entity() class A { @Id() id; }'],
    [
      'a class decorator that adds one',
      'const Keyed = (c) => PrimaryColumn()(c.prototype, "id"); @Keyed @Entity() class A {}',
    ],
  ]));

describe('a data source', () => {
  const withOptions = (options: string) => `
//- src/report/total.entity.ts
import { Column, Entity } from 'typeorm';
@Entity() export class Total { @Column() sum; }
//- src/database.ts
import { join } from 'node:path';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Total } from './report/total.entity';
import * as all from './report/total.entity';
import { unseen } from './generated';
class Other {}
export const feature = TypeOrmModule.forFeature([Total]);
export const root = TypeOrmModule.forRootAsync({ useFactory: () => ({ ${options} }) });`;

  testSeverities(ID, withOptions, [
    ['that lists the class', 'entities: [Other, Total]', 'error'],
    ['that lists a whole file', 'entities: Object.values(all)', 'error'],
    ['that lists other classes', 'entities: [Other], autoLoadEntities: false', 'warning'],
    ['that loads features', 'entities: [Other], autoLoadEntities: true', 'error'],
    ['with a pattern for compiled files', 'entities: ["dist/**/*.entity.js"]', 'error'],
    ['with a pattern after a folder', 'entities: [__dirname + "/../**/*.entity{.ts,.js}"]', 'error'],
    ['with a joined pattern', 'entities: [join(__dirname, "**", "*.entity.{ts,js}")]', 'error'],
    ['with a pattern for another folder', 'entities: [join(__dirname, "**", "tables/*.ts")]', 'warning'],
    ['whose list cannot be read', 'entities: unseen', 'warning'],
  ]);
});

describe('MikroORM', () =>
  testSeverities(ID, mikroOrm, [
    ['no key', '@Entity() class A { @Property() a; }', 'error'],
    ['an abstract base', '@Entity({ abstract: true }) class B {} @Entity() class A extends B { @PrimaryKey() id; }'],
    ['relations as the key', '@Entity() class A { @ManyToOne({ primary: true }) a; }'],
    ['virtual and embeddable', '@Entity({ expression: "select 1" }) class A {} @Embeddable() class B {}'],
  ]));

describe('Drizzle', () =>
  testSeverities(ID, drizzle, [
    ['no key', 'const a = table("a", { a: text() }, (t) => [index().on(t.a)]);', 'warning'],
    [
      'a schema and a creator',
      'const a = pgSchema("s").table("a", {}); const make = pgTableCreator(f), b = make("b", {});',
      'warning',
      'warning',
    ],
    ['a unique column', 'const a = table("a", { a: text().notNull().unique() });', 'info'],
    ['a spread key', 'const base = { id: text().primaryKey() }; const a = table("a", { ...base });'],
    ['a helper', 'const id = () => text().primaryKey(); const a = table("a", { id: id().notNull() });'],
    ['a callback', 'const a = table("a", (t) => ({ id: t.text().primaryKey() }));'],
    ['a composite key', 'const a = table("a", { a: text() }, (t) => ({ pk: primaryKey({ columns: [t.a] }) }));'],
    [
      'unseen columns',
      'import { base, id } from "shared"; const a = table("a", { ...base }), b = table("b", { id: id() });',
    ],
  ]));

describe('Prisma', () => {
  testSeverities(ID, prisma, [
    ['no key', 'model A {\n a Int\n}', 'error'],
    ['block comments', '/** One\n * two */\nmodel A {\n /* a */\n a String @default("/*")\n b Int // /*\n}', 'error'],
    ['a unique field', 'model A {\n a Int @unique\n}', 'info'],
    ['simple and composite keys', 'model A {\n a Int @id\n}\nmodel B {\n a Int\n b Int\n @@id([a, b])\n}'],
    ['views, types and ignored models', 'view A {\n a Int\n}\ntype B {\n a Int\n}\nmodel C {\n a Int\n @@ignore\n}'],
  ]);

  test('gives real lines in each file of a schema, and honours a comment', async () => {
    const files = {
      'prisma/a.prisma': '// A\r\n\r\nmodel A {\r\n  a Int\r\n}\r\n',
      'prisma/b.prisma': 'model B {\n  a Int @id\n}\n\nmodel C {\n  a Int\n}\n',
      'prisma/c.prisma': `// wirecheck-ignore-next-line ${ID}\nmodel D {\n  a Int\n}\n`,
      'src/generated/schema.prisma': 'model A {\n  a Int\n}\n',
    };
    expect(await placesOf(ID, files)).toEqual(['prisma/a.prisma:3', 'prisma/b.prisma:5']);
  });

  test('reviews a change to the schema alone', async () => {
    const { introduced } = await reviewOf(prisma('model A {\n a Int @id\n}'), prisma('model A {\n a Int\n}'));
    expect(introduced.map(({ rule }) => rule)).toEqual([ID]);
  });

  test('lists a broken schema as unchecked', async () => {
    const { unchecked } = await scanOf(prisma('model A {\n a Int @id\n}\nmodel {'));
    expect(unchecked).toMatchObject([{ file: 'schema.prisma', line: 4 }]);
  });

  test("does not run the repository's config for the parser", () => {
    const cwd = temporaryFolder({
      'schema.prisma': 'model A {\n a Int\n}\n',
      '.prisma-astrc.js': 'require("fs").writeFileSync("ran", "");',
    });
    const command = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));
    const env = { ...process.env, WIRECHECK_CACHE_DIR: temporaryFolder() };
    const { stdout, stderr } = spawnSync(process.execPath, [command, 'scan'], { cwd, env, encoding: 'utf8' });
    expect([stdout.includes(ID), stderr, existsSync(join(cwd, 'ran'))]).toEqual([true, '', false]);
  });
});
