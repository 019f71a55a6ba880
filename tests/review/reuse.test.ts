import { describe, expect, test, vi } from 'vitest';
import { openTableCache } from '../../src/cache/table-cache.js';
import { FactsStore } from '../../src/facts/facts-store.js';
import { ModuleGraph } from '../../src/frameworks/nest/module-graph.js';
import { review } from '../../src/review/review.js';
import { rules } from '../../src/rules/index.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { temporaryFolder } from '../source/repository.js';
import { type Files, filesOf, fullReviewOf } from '../support/analyse.js';
import { PAGE, routerApp } from '../support/router-app.js';

const COMMON = `import { Controller, ForbiddenException, Get, Injectable, Module } from '@nestjs/common';`;
const APP = filesOf(`
//- tsconfig.json
{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }
//- src/orders.service.ts
${COMMON}
@Injectable()
export class OrdersService {
  list(user) {
    if (!user) throw new ForbiddenException();
    return [1];
  }
  async sync() {}
}
@Injectable()
export class Spare {}
//- src/orders.controller.ts
${COMMON}
import { OrdersService } from './orders.service';
@Controller('orders')
export class OrdersController {
  constructor(private readonly orders: OrdersService) {}
  @Get() list(user) {
    return this.orders.list(user);
  }
}
//- src/app.module.ts
${COMMON}
import { OrdersController } from './orders.controller';
import { OrdersService, Spare } from './orders.service';
function providers() {
  return [OrdersService];
}
@Module({ controllers: [OrdersController], providers: [...providers()] })
export class AppModule {}
//- src/main.ts
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';
NestFactory.create(AppModule).then((app) => app.listen(3000));`);

const SERVICE = 'src/orders.service.ts';
const MODULE = 'src/app.module.ts';

function edited(files: Files, path: string, from: string, to: string): Files {
  expect(files[path]).toContain(from);
  return { ...files, [path]: files[path].replace(from, to) };
}

/** A pull request that changes the wiring, and gets a warning without a fix. */
const OPENED = edited(APP, MODULE, '...providers()', '...providers(), Spare');

/** Reviews one push after another with the same caches, and holds each to a review that reuses nothing. */
function pullRequest(tableCache = new Map()) {
  const store = new FactsStore();
  return async (head: Files, base = APP) => {
    const wiring = vi.spyOn(ModuleGraph.prototype, 'scan');
    const result = await review(memorySnapshot(base), memorySnapshot(head), store, { tableCache });
    const wired = wiring.mock.calls.length;
    wiring.mockRestore();
    const full = await fullReviewOf(base, head);
    expect({ ...result, stats: { ...result.stats, parsed: 0 } }).toEqual(full);
    return { ...result, wired, parsed: result.stats.parsed, rules: result.introduced.map(({ rule }) => rule) };
  };
}

describe('after a one-line edit to a method body', () => {
  test('one file is parsed and no module is wired again', async () => {
    const push = pullRequest();
    expect(await push(OPENED)).toMatchObject({ wired: 2, rules: ['performance/no-unused-providers'] });
    const next = await push(edited(OPENED, SERVICE, 'return [1];', 'return [2];'));
    expect(next).toMatchObject({ parsed: 1, wired: 0, rules: ['performance/no-unused-providers'] });
    expect(next.impact.entryPoints).toEqual([
      { name: 'GET /orders', calls: ['OrdersController.list', 'OrdersService.list'] },
    ]);
  });

  test('a first review wires the base alone, and another pull request nothing', async () => {
    const push = pullRequest();
    expect(await push(edited(APP, SERVICE, '[1]', '[2]'))).toMatchObject({ wired: 1 });
    expect(await push(edited(APP, SERVICE, '[1]', '[3]'))).toMatchObject({ wired: 0, parsed: 1 });
  });

  test('a finding below the edit moves with its line', async () => {
    const push = pullRequest();
    const [before] = (await push(OPENED)).introduced;
    const { introduced, wired } = await push(edited(OPENED, SERVICE, 'return [1];', '\n\nreturn [1];'));
    expect([wired, introduced]).toEqual([0, [{ ...before, line: before.line + 2 }]]);
  });

  test.each([
    ['if (!user) throw new ForbiddenException();', 'if (!user) return [ForbiddenException];', 'authorization-removed'],
    ['return [1];', 'this.sync(); return [1];', 'no-fire-and-forget-async'],
  ])('the calls are still followed when "%s" becomes "%s"', async (from, to, rule) => {
    const push = pullRequest();
    await push(OPENED);
    const { rules: found, wired } = await push(edited(OPENED, SERVICE, from, to));
    expect([wired, found]).toEqual([0, expect.arrayContaining([expect.stringContaining(rule)])]);
  });

  test('a new test or page does not stand in the way', async () => {
    const push = pullRequest();
    await push(OPENED);
    expect(await push({ ...OPENED, 'src/orders.spec.ts': 'test();', 'NOTES.md': 'Hello' })).toMatchObject({ wired: 0 });
  });
});

describe('the head is wired again, and the base is not', () => {
  test.each([
    ['a body starts to name a provider', SERVICE, 'return [1];', 'return [new Spare()];'],
    ['a signature changes', SERVICE, 'list(user)', 'list(user, page)'],
    ['the compiler options change', 'tsconfig.json', '{ "exp', '{ "strict": true, "exp'],
  ])('when %s', async (_, path, from, to) => {
    const push = pullRequest();
    const opened = edited(APP, SERVICE, 'async sync() {}', '');
    await push(opened);
    expect(await push(edited(opened, path, from, to))).toMatchObject({ wired: 1 });
  });
});

test('an edit to a body that the wiring ran is a wiring change', async () => {
  const push = pullRequest();
  await push(OPENED);
  const { passed, rules: found } = await push(
    edited(OPENED, MODULE, 'return [OrdersService];', 'return [OrdersService].slice(1);'),
  );
  expect([passed, found]).toEqual([false, expect.arrayContaining(['wiring/unresolved-dependency'])]);
});

test('a stored error keeps its cause, its anchor and its fix', async () => {
  const push = pullRequest();
  const broken = edited(APP, MODULE, '...providers()', '');
  await push(broken);
  const { introduced } = await push(edited(broken, SERVICE, '[1]', '[2]'));
  expect(introduced).toContainEqual(
    expect.objectContaining({
      rule: 'wiring/unresolved-dependency',
      anchor: { file: MODULE, line: 7, side: 'RIGHT' },
      fix: expect.anything(),
    }),
  );
});

test('a rule that the config turns on later is run', async () => {
  const push = pullRequest();
  const off = { '.github/wirecheck.yml': 'rules:\n  performance/no-unused-providers: false\n' };
  expect((await push({ ...OPENED, ...off }, { ...APP, ...off })).rules).toEqual([]);
  const on = { '.github/wirecheck.yml': 'rules: {}\n' };
  expect((await push({ ...OPENED, ...on }, { ...APP, ...on })).rules).toEqual(['performance/no-unused-providers']);
});

test('tables on disk serve the build that wrote them, and no other', async () => {
  const folder = temporaryFolder();
  const wiredBy = async (build: string) => {
    const cache = openTableCache(folder, build);
    const { wired } = await pullRequest(cache)(OPENED);
    cache.flush();
    return wired;
  };
  expect([await wiredBy('one'), await wiredBy('one'), await wiredBy('two')]).toEqual([2, 0, 2]);
});

test('a front end is modelled once for a base, however often the head changes', async () => {
  const base = routerApp(`{ path: '/users/:id', element: <Page /> }`, 'export const Page = () => useParams().id;');
  const push = pullRequest();
  const rule = rules.find(({ id }) => id === 'react-router/unknown-param');
  await push(edited(base, PAGE, '.id', '.id + 1'), base);
  const check = vi.spyOn(rule, 'check');
  await push(edited(base, PAGE, '.id', '.id + 2'), base);
  // The head, then both sides of the full review that it is held to.
  expect(check).toHaveBeenCalledTimes(3);
  check.mockRestore();
  expect((await push(edited(base, PAGE, '.id', '.name'), base)).rules).toEqual([rule.id]);
});

test('a page that is all there is of a folder counts, since imports then lead into that folder', async () => {
  const rooted = edited(APP, 'tsconfig.json', '{ "exp', '{ "baseUrl": ".", "exp');
  const imports = `import { DbModule } from 'generated/db';\n@Module({ imports: [DbModule], `;
  const base = edited(rooted, MODULE, '@Module({ ', imports);
  const broken = edited(base, MODULE, '...providers()', '');
  const push = pullRequest();
  expect((await push(broken, base)).passed).toBe(false);
  expect((await push({ ...broken, 'generated/README.md': 'Built by make.' }, base)).passed).toBe(true);
});
