import { expect, test } from 'vitest';
import { filesOf, reviewOf } from '../../support/analyse.js';

const RULE = 'security/authorization-removed';
const CHECK = 'if (post.owner !== user) throw new ForbiddenException();';
const APP = `
//- src/access.ts
import { ForbiddenException, Injectable, NotFoundException } from '@nestjs/common';
@Injectable() export class Access {
  async assertOwner(post, user) {
    ${CHECK}
  }
}
@Injectable() export class Lax { async assertOwner(post, user) {} }
//- src/posts.ts
import { ForbiddenException, Inject, Injectable } from '@nestjs/common';
import { demandAccess } from 'policies';
@Injectable() export class Posts {
  constructor(@Inject('ACCESS') private access) {}
  async remove(id, user) {
    return this.load(id, user);
  }
  async load(id, user) {
    const post = { id };
    await this.access.assertOwner(post, user);
    return post;
  }
  async count() { return 1; }
}
//- src/api.ts
import { Controller, Delete, Get, Injectable, SetMetadata, UseGuards } from '@nestjs/common';
import { Posts } from './posts';
const Public = () => SetMetadata('isPublic', true);
const Roles = (...roles) => SetMetadata('roles', roles);
@Injectable() export class Auth { canActivate() { return true; } }
@Injectable() export class Staff { canActivate() { return true; } }
@Controller('posts') export class Api {
  constructor(private posts: Posts) {}
  @Delete(':id') remove(id, user) { return this.posts.remove(id, user); }
  @Get('stats')
  @UseGuards(Staff)
  @Roles('admin')
  stats() {}
  @Get(':id') one(id, user) { return this.posts.load(id, user); }
}
//- src/main.ts
import { Module } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import { Access, Lax } from './access';
import { Api, Auth } from './api';
import { Posts } from './posts';
@Module({
  controllers: [Api],
  providers: [
    Posts,
    { provide: 'ACCESS', useClass: Access },
    { provide: APP_GUARD, useClass: Auth },
  ],
})
class AppModule {}
NestFactory.create(AppModule).then((app) => app.listen(3000));`;

const CALL = 'await this.access.assertOwner(post, user);';
const GLOBAL = '{ provide: APP_GUARD, useClass: Auth },';
const BOTH = 'the authorisation check in Access.assertOwner from DELETE /posts/:id and GET /posts/:id';

type Edit = [from: string, to: string];

async function findings(...edits: Edit[]) {
  for (const [from] of edits) expect(APP).toContain(from);
  const { introduced } = await reviewOf(
    APP,
    edits.reduce((text, [from, to]) => text.replaceAll(from, to), APP),
  );
  return introduced.filter(({ rule }) => rule === RULE);
}

test.each<[string, Edit, string, string]>([
  ['a check three calls away', [`    ${CHECK}\n`, ''], BOTH, 'src/access.ts:4 LEFT'],
  ['the call of a check', [`    ${CALL}\n`, ''], BOTH, 'src/posts.ts:10 LEFT'],
  ['the await of a check', [CALL, CALL.slice(6)], BOTH, 'src/posts.ts:10 RIGHT'],
  ['a check, by swallowing its exception', [CALL, `try { ${CALL} } catch {}`], BOTH, 'src/posts.ts:10 RIGHT'],
  ['a check, by binding another class', ['useClass: Access', 'useClass: Lax'], BOTH, 'src/main.ts:10 RIGHT'],
  ['a guard', ['  @UseGuards(Staff)\n', ''], 'the guard Staff from GET /posts/stats', 'src/api.ts:11 LEFT'],
  ['a role', [`  @Roles('admin')\n`, ''], 'the requirement @Roles from GET /posts/stats', 'src/api.ts:12 LEFT'],
  [
    'an APP_GUARD',
    [`    ${GLOBAL}\n`, ''],
    'the global guard Auth from DELETE /posts/:id, GET /posts/stats, and GET /posts/:id',
    'src/main.ts:11 LEFT',
  ],
  [
    'guards, by @Public()',
    ['  @Delete', '  @Public()\n  @Delete'],
    'the protection that @Public turns off from DELETE /posts/:id',
    'src/api.ts:9 RIGHT',
  ],
])('reports the loss of %s, on its line', async (_, edit, loss, place) => {
  const found = await findings(edit);
  expect(found.map(({ message, anchor }) => [message, `${anchor?.file}:${anchor?.line} ${anchor?.side}`])).toEqual([
    [`This change removes ${loss}.`, place],
  ]);
});

test('follows an endpoint whose handler is renamed', async () => {
  expect(await findings(['  @UseGuards(Staff)\n', ''], ['stats() {}', 'figures() {}'])).toHaveLength(1);
});

test.each<[string, ...Edit[]]>([
  ['renaming a check', ['assertOwner', 'mine']],
  ['renaming its variables', [CHECK, 'if (user !== post.author) throw new ForbiddenException();']],
  ['inlining a check', [CHECK, ''], [CALL, CHECK]],
  [
    'extracting the throw',
    ['throw new ForbiddenException();\n  }', 'this.deny();\n  }\n  deny() { throw new ForbiddenException(); }'],
  ],
  ['inverting a check', [CHECK, 'if (post.owner === user) return;\nthrow new ForbiddenException();']],
  ['throwing another exception', ['new ForbiddenException', 'new NotFoundException']],
  ['moving a check into a package', [CALL, 'await demandAccess.assertOwner(post, user);']],
  ['moving a check into a guard', [CALL, ''], [`@Controller('posts')`, `@UseGuards(Staff) @Controller('posts')`]],
  ['a binding that can no longer be followed', ['useClass: Access', 'useFactory: () => make()']],
  ['dropping work that had its own check', ['return this.load(id, user);', 'return this.count();']],
  ['renaming a guard', ['Staff', 'Employees']],
  [
    'moving a guard to the class',
    ['  @UseGuards(Staff)\n', ''],
    [`@Controller('posts')`, `@UseGuards(Staff) @Controller('posts')`],
  ],
  [
    'moving a global guard to the bootstrap',
    [GLOBAL, ''],
    ['app.listen(3000)', '{ app.useGlobalGuards(new Auth()); app.listen(3000); }'],
  ],
  ['removing the endpoint', [`  @Get('stats')\n  @UseGuards(Staff)\n  @Roles('admin')\n  stats() {}\n`, '']],
  ['moving a file', ['access.ts', 'auth/access.ts'], ['./access', './auth/access']],
  ['a syntax error', [CHECK, 'if (']],
])('accepts %s', async (_, ...edits) => {
  expect(await findings(...edits)).toEqual([]);
});

test('reports the loss of a check that the config names', async () => {
  const config = JSON.stringify({ rules: { [RULE]: { options: { authorizationChecks: ['demandAccess'] } } } });
  const side = (call: string) => ({ ...filesOf(APP.replace(CALL, call)), '.github/wirecheck.yml': config });
  const { introduced } = await reviewOf(side('demandAccess(post);'), side(''));
  expect(introduced.filter(({ rule }) => rule === RULE)).toHaveLength(1);
});
