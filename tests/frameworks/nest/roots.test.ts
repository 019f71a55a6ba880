import { expect, test } from 'vitest';
import { reviewOf } from '../../support/analyse.js';

const FACTORY = `import { NestFactory } from '@nestjs/core';`;
const APP = `
//- tsconfig.json
{ "compilerOptions": { "module": "commonjs", "experimentalDecorators": true, "emitDecoratorMetadata": true } }
//- src/app.module.ts
import { Controller, Get, Injectable, Module } from '@nestjs/common';
@Injectable() export class Db {}
@Injectable() export class Seeder {}
@Injectable() export class Users { constructor(private readonly db: Db) {} }
@Controller('users') export class UsersController { @Get() list() { return 1; } }
@Module({ controllers: [UsersController], providers: [Users, Db, Seeder] }) export class AppModule {}`;

const MAIN = `
//- src/main.ts
${FACTORY}
import { AppModule } from './app.module';
class AuthGuard { canActivate() { return false; } }
async function main() { const app = await NestFactory.create(AppModule); app.useGlobalGuards(new AuthGuard()); await app.listen(1); }
main();`;

async function introducedBy(project: string, from: string, to: string) {
  expect(project).toContain(from);
  const { introduced } = await reviewOf(project, project.replace(from, to));
  return introduced.map(({ severity, rule }) => `${severity} ${rule}`);
}

const BARRELS = [`export * from './bootstrap';`, `import { bootstrap } from './bootstrap'; export { bootstrap };`];
const STARTS = [
  `import { bootstrap } from './lib'; bootstrap(AppModule);`,
  `import * as lib from './lib'; lib.bootstrap(AppModule);`,
  `import('./lib').then(({ bootstrap }) => bootstrap(AppModule));`,
  `async function main() { const { bootstrap } = await import('./lib'); await bootstrap(AppModule); } main();`,
  `require('./lib').bootstrap(AppModule);`,
];

test.each(BARRELS.flatMap((barrel) => STARTS.map((start) => [start, barrel])))(
  'an app is found when %s goes through %s',
  async (start, barrel) => {
    const project = `${APP}
//- src/lib/bootstrap.ts
${FACTORY}
export async function bootstrap(module) { const app = await NestFactory.create(module); await app.listen(1); }
//- src/lib/index.ts
${barrel}
//- src/main.ts
import { AppModule } from './app.module';
${start}`;
    expect(await introducedBy(project, 'Users, Db,', 'Users,')).toContain('error wiring/unresolved-dependency');
  },
);

test.each(['create', 'createApplicationContext'])(
  'a script that uses %s is held to its own lookups',
  async (method) => {
    const project = `${APP}${MAIN}
//- src/seed.ts
${FACTORY}
import { AppModule, Seeder } from './app.module';
async function run() { const app = await NestFactory.${method}(AppModule); app.get(Seeder); }
run();`;
    expect(await introducedBy(project, 'Db, Seeder]', 'Db]')).toContain('error wiring/unresolved-dependency');
  },
);

test('a second entry point is held to the files that only it loads', async () => {
  const project = `${APP}${MAIN}
//- src/base.ts
import { Job } from './job';
export class Base { make() { return 1; } }
//- src/job.ts
import { Base } from './base';
export class Job extends Base {}
//- src/script.ts
${FACTORY}
import { Base } from './base';
import { AppModule } from './app.module';
async function run() { const app = await NestFactory.create(AppModule); await app.init(); new Base(); }
run();`;
  const introduced = await introducedBy(project, 'make() { return 1; }', 'make() { return new Job(); }');
  expect(introduced).toContain('error wiring/undefined-reference');
});

test.each([
  [
    'hands over its server',
    'return serve(app.getHttpAdapter().getInstance());',
    ['warning security/authorization-removed'],
  ],
  ['only runs a script', 'await app.close();', []],
])('a second entry point that %s loses its guard', async (_, rest, expected) => {
  const project = `${APP}${MAIN}
//- src/handler.ts
${FACTORY}
import serve from 'some-platform';
import { AppModule } from './app.module';
class JwtGuard { canActivate() { return false; } }
export async function handler() {
  const app = await NestFactory.create(AppModule);
  app.useGlobalGuards(new JwtGuard());
  await app.init();
  ${rest}
}`;
  expect(await introducedBy(project, 'app.useGlobalGuards(new JwtGuard());', '')).toEqual(
    expected.length ? expect.arrayContaining(expected) : [],
  );
});
