import { expect, test } from 'vitest';
import { placesOf, testSeverities } from '../../support/severities.js';
import { drizzle, mikroOrm, prisma, typeorm } from './orms.js';

const ID = 'schema/require-cascade-rule';

testSeverities(ID, (code) => code, [
  [
    'TypeORM: the owning side only',
    typeorm('@Entity() class A { @OneToOne(() => A) @JoinColumn() a; @OneToOne(() => A) b; }'),
    'info',
  ],
  [
    'TypeORM: inherited twice',
    typeorm('class B { @Owner() a; } @Entity() class A extends B {} @Entity() class C extends B {}'),
    'info',
  ],
  ['TypeORM: through a wrapper', typeorm('@Entity() class A { @Owner({ onDelete: "CASCADE" }) a; }')],
  ['TypeORM: unseen options', typeorm('import { rest } from "./absent"; @Entity() class A { @Owner({ ...rest }) a; }')],
  ['MikroORM: none', mikroOrm('@Entity() class A { @ManyToOne(() => A) a; @OneToOne({ mappedBy: "a" }) b; }'), 'info'],
  ['MikroORM: a rule', mikroOrm('@Entity() class A { @ManyToOne(() => A, { deleteRule: "cascade" }) a; }')],
  [
    'Drizzle: none',
    drizzle('const a = table("a", { b: text().references(f) }, (t) => [foreignKey({ columns: [t.b] })]);'),
    'info',
    'info',
  ],
  [
    'Drizzle: rules',
    drizzle(
      'const a = table("a", { b: text().references(f, { onDelete: "cascade" }) }, () => [foreignKey({}).onDelete("cascade")]);',
    ),
  ],
]);

test('Prisma: points at the field that holds the key', async () => {
  const schema = `model A {
  id Int @id
  others B[] @relation("named")
  b B @relation("other", fields: [id], references: [id])
  c B @relation(fields: [id], references: [id], onDelete: Restrict)
}`;
  expect(await placesOf(ID, prisma(schema))).toEqual(['schema.prisma:4']);
});
