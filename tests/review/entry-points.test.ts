import { expect, test } from 'vitest';
import { FactsStore } from '../../src/facts/facts-store.js';
import { review } from '../../src/review/review.js';
import { correctnessRules } from '../../src/rules/correctness/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { filesOf, reviewOf } from '../support/analyse.js';
import { NEST_IMPORTS } from '../support/nest-app.js';

const APP = `
//- src/store.ts
export interface Store { read(): number }
//- src/disk.ts
export class Disk { read() { return 1; } unused() { return 3; } }
//- src/users.ts
${NEST_IMPORTS}
import type { Store } from './store';
import { slug } from './slug';
@Injectable() export class Users {
  constructor(@Inject('STORE') private store: Store) {}
  find() { return this.store.read(); }
  name() { return slug(); }
}
//- src/slug.ts
export function slug() { return 'a'; }
//- src/entries.ts
${NEST_IMPORTS}
import { Query, Resolver } from '@nestjs/graphql';
import { MessagePattern } from '@nestjs/microservices';
import { Processor } from '@nestjs/bullmq';
import { Cron } from '@nestjs/schedule';
import { Users } from './users';
@Controller('users') export class Api {
  constructor(private users: Users) {}
  @Get(':id') one() { return this.users.find(); }
  @Post() add() { return this.users.name(); }
  @MessagePattern('users.find') ask() { return this.one(); }
}
@Resolver() export class Graph { constructor(private users: Users) {} @Query() user() { return this.users.find(); } }
@Processor('mail') export class Jobs {
  constructor(private users: Users) {}
  process() { this.users.find(); }
  @Cron('0 * * * *') hourly() { this.users.find(); }
}
//- src/main.ts
${NEST_IMPORTS}
import { Disk } from './disk';
import { Api, Graph, Jobs } from './entries';
import { Users } from './users';
@Module({ controllers: [Api], providers: [Users, Graph, Jobs, { provide: 'STORE', useClass: Disk }] }) class AppModule {}
NestFactory.create(AppModule).then((app) => app.setGlobalPrefix('api'));`;

async function entryPoints(base: string, from: string, to: string) {
  const { impact } = await reviewOf(base, base.replace(from, to));
  return impact.entryPoints.map(({ name, calls }) => `${name}: ${calls.join(' > ')}`);
}

test('lists each kind of entry point with its path, through a token', async () => {
  expect((await entryPoints(APP, 'return 1', 'return 2')).sort()).toEqual([
    'Cron 0 * * * *: Jobs.hourly > Users.find > Disk.read',
    'GET /api/users/:id: Api.one > Users.find > Disk.read',
    'MessagePattern users.find: Api.ask > Api.one > Users.find > Disk.read',
    'Processor mail: Jobs.process > Users.find > Disk.read',
    'Query user: Graph.user > Users.find > Disk.read',
  ]);
});

test('lists none for a method that nothing calls, or for reformatting', async () => {
  expect(await entryPoints(APP, 'return 3', 'return 4')).toEqual([]);
  expect(await entryPoints(APP, '{ return 1; }', '{\n  return 1\n}')).toEqual([]);
});

test('counts the callers of a function as dependents', async () => {
  const { impact } = await reviewOf(APP, APP.replace(`'a'`, `'b'`));
  expect(impact.analysedFiles).toEqual(['src/slug.ts', 'src/users.ts']);
  expect(impact.entryPoints).toEqual([{ name: 'POST /api/users', calls: ['Api.add', 'Users.name', 'slug'] }]);
});

test('reaches only the subclass whose override changed', async () => {
  const source = `${NEST_IMPORTS}
    abstract class Crud { list() { return this.filter(); } filter() { return 0; } }
    @Injectable() class Cats extends Crud { filter() { return 1; } }
    @Injectable() class Dogs extends Crud {}
    abstract class CrudApi { constructor(private crud: Crud) {} @Get() list() { return this.crud.list(); } }
    @Controller('cats') class CatsApi extends CrudApi { constructor(cats: Cats) { super(cats); } }
    @Controller('dogs') class DogsApi extends CrudApi { constructor(dogs: Dogs) { super(dogs); } }
    @Module({ controllers: [CatsApi, DogsApi], providers: [Cats, Dogs] }) class AppModule {}`;
  expect(await entryPoints(source, 'return 1', 'return 2')).toEqual([
    'GET /cats: CrudApi.list > Crud.list > Cats.filter',
  ]);
  expect(await entryPoints(source, 'return 0', 'return 2')).toContain(
    'GET /dogs: CrudApi.list > Crud.list > Crud.filter',
  );
});

test('reads no body of a feature that the edit cannot affect', async () => {
  const base = filesOf(`${APP}
//- src/other.ts
import { Injectable } from '@nestjs/common';
@Injectable() export class Other { async read() { return 1; } run() { this.read(); } }`);
  const head = { ...base, 'src/disk.ts': base['src/disk.ts']?.replace('return 1', 'return 2') ?? '' };
  const read = new Set<string>();
  const store = new FactsStore();
  const load = store.load.bind(store);
  store.load = async (snapshot, paths) =>
    new Map(
      [...(await load(snapshot, paths))].map(([path, file]) => [
        path,
        { path: file.path, facts: file.facts, bodies: () => read.add(path) && file.bodies() },
      ]),
    );
  const rules = correctnessRules.filter(({ id }) => /route|fire-and-forget/.test(id));
  await review(memorySnapshot(base), memorySnapshot(head), store, { rules });
  expect(read).toContain('src/users.ts');
  expect(read).not.toContain('src/other.ts');
});
