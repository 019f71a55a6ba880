import { expect, test } from 'vitest';
import { placesOf, testSeverities } from '../../support/severities.js';
import { drizzle, mikroOrm, prisma, typeorm } from './orms.js';

const ID = 'schema/require-timestamps';
const joins = (name: string) => ` ${name}Id Int\n ${name} B @relation(fields: [${name}Id], references: [id])\n`;

testSeverities(ID, (code) => code, [
  ['TypeORM: none', typeorm('@Entity() class A { @Column() due: Date; }'), 'info'],
  ['TypeORM: inherited', typeorm('class B { @CreateDateColumn() at; } @Entity() class A extends B {}')],
  ['TypeORM: a default', typeorm('@Entity() class A { @Column({ default: () => "CURRENT_TIMESTAMP" }) at; }')],
  ['TypeORM: an unseen base', typeorm('import { B } from "shared"; @Entity() class A extends B {}')],
  ['MikroORM: none', mikroOrm('@Entity() class A { @Property({ onCreate: () => 1 }) a; }'), 'info'],
  [
    'MikroORM: embedded',
    mikroOrm('class B { @Property({ onCreate: () => new Date() }) at; } @Entity() class A { @Embedded(() => B) b; }'),
  ],
  ['Drizzle: none', drizzle('const a = table("a", { due: timestamp() });'), 'info'],
  ['Drizzle: a default', drizzle('const a = table("a", { at: timestamp().defaultNow() });')],
  ['Prisma: none', prisma('model A {\n id Int @id\n due DateTime\n}'), 'info'],
  ['Prisma: by name', prisma('model A {\n id Int @id\n created_at DateTime\n}')],
  ['Prisma: a join table', prisma(`model A {\n${joins('a')}${joins('b')} @@id([aId, bId])\n}`)],
]);

test('keeps Nx projects of one name apart', async () => {
  const project = (folder: string) => ({
    [`${folder}/project.json`]: '{ "name": "api" }',
    [`${folder}/src/user.ts`]: "import { Entity } from 'typeorm';\n@Entity() export class User {}",
  });
  const files = { 'nx.json': '{}', ...project('shop/api'), ...project('admin/api') };
  expect(await placesOf(ID, files)).toEqual(['admin/api/src/user.ts:2', 'shop/api/src/user.ts:2']);
});
