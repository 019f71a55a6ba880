import { expect, test } from 'vitest';
import { paramDecoratorMatchesRoute } from '../../../src/rules/correctness/param-decorator-matches-route.js';
import { findingsOf, programOf } from '../../support/analyse.js';
import { NEST_IMPORTS, nestApp } from '../../support/nest-app.js';

const RULE = 'correctness/param-decorator-matches-route';
const cats = (prefix: string, handler: string, setup = '') =>
  nestApp(
    `const BASE = 'owners/:ownerId'; @Controller(${prefix}) class Cats { ${handler} }`,
    'controllers: [Cats]',
    setup,
  );
const TYPO = `@Get(':catId') one(@Param('ownerId') owner, @Param('id') id) {}`;

test('finds a typo behind a constant prefix, and renames it', async () => {
  const source = cats('BASE', TYPO);
  expect(await findingsOf(RULE, source)).toMatchObject([
    { severity: 'error', message: expect.stringContaining('GET /owners/:ownerId/:catId has no :id') },
  ]);
  const program = await programOf(source);
  const [report] = paramDecoratorMatchesRoute.check(program, {});
  const [repair] = (report?.repairs?.({ program }) ?? []) as { edits: { pos: number; end: number; text: string }[] }[];
  const text = (program.snapshot.read('src/main.ts') as { text: string }).text;
  expect(repair?.edits.map((edit) => [text.slice(edit.pos - 8, edit.end + 2), edit.text])).toEqual([
    [`@Param('id')`, 'catId'],
  ]);
});

test('only warns under a global prefix that cannot be read', async () => {
  const findings = await findingsOf(RULE, cats('BASE', TYPO, 'app.setGlobalPrefix(process.env.PREFIX);'));
  expect(findings).toMatchObject([{ severity: 'warning' }]);
});

test('examines wrapped controllers and undecorated base classes', async () => {
  const source = `${NEST_IMPORTS}
    const Api = (path) => applyDecorators(Controller(path));
    class Base { @Get(':id') one(@Param('key') key) {} }
    @Api('cats') class Cats extends Base {}
    @Api('dogs') class Dogs extends Base {}`;
  expect(await findingsOf(RULE, source)).toMatchObject([{ line: 3 }]);
});

test.each(
  Object.entries({
    'a path from a constant': cats(`'cats'`, `@Get(BASE) one(@Param('ownerId') id, @Param() all) {}`),
    'one of several paths': cats(`'cats'`, `@Get(['', ':id']) one(@Param('id') id) {}`),
    'optional and constrained parameters': cats(
      `'cats'`,
      `@Get(':a([0-9]+)/:b?{/:c}') one(@Param('a') a, @Param('b') b, @Param('c') c) {}`,
    ),
    wildcards: cats(
      `'cats'`,
      `@Get('*') one(@Param('0') a, @Param('path') b) {} @Post('*rest') two(@Param('rest') a) {}`,
    ),
    'a path that cannot be read': cats('process.env.BASE', TYPO),
    'the global prefix': cats(`'cats'`, `@Get() one(@Param('tenant') id) {}`, `app.setGlobalPrefix(':tenant');`),
    RouterModule: nestApp(
      `@Controller() class Cats { @Get() list(@Param('ownerId') id) {} } @Module({ controllers: [Cats] }) class CatsModule {}`,
      `imports: [CatsModule, RouterModule.register([{ path: 'owners/:ownerId', children: [{ path: 'cats', module: CatsModule }] }])]`,
    ),
    'the prefix of a subclass': nestApp(
      `@Controller() class Base { @Get() list(@Param('ownerId') id) {} } @Controller(':ownerId') class Cats extends Base {}`,
      'controllers: [Cats]',
    ),
  }),
)('accepts %s', async (_, source) => {
  expect(await findingsOf(RULE, source)).toEqual([]);
});
