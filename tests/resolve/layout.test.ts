import { describe, expect, it } from 'vitest';
import { createLayout, isLayoutFile } from '../../src/resolve/layout/create-layout.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

type Files = Record<string, string | object>;

function layoutOf(files: Files, sources = '') {
  const texts = Object.entries(files).map(([path, file]) => [
    path,
    typeof file === 'string' ? file : JSON.stringify(file),
  ]);
  const empty = sources.split(/\s+/).map((path) => [path, '']);
  return createLayout(memorySnapshot(Object.fromEntries([...empty, ...texts])));
}

function expectResolutions(layout: ReturnType<typeof layoutOf>, from: string, expected: Record<string, string>) {
  const actual = Object.keys(expected).map((specifier) => {
    const to = layout.resolve(specifier, from);
    return [specifier, to.kind === 'file' ? to.path : to.kind === 'absent' ? 'absent' : `npm ${to.name}${to.subpath}`];
  });
  expect(Object.fromEntries(actual)).toEqual(expected);
}

const options = (compilerOptions: object, rest = {}) => ({ compilerOptions, ...rest });

describe('resolve', () => {
  it('follows the rules for extensions and folders', () => {
    const sources =
      'src/a.ts src/a.js src/a/index.tsx src/b.mts src/c.service.ts src/d.json src/e.svg src/index.ts src.ts';
    expectResolutions(layoutOf({}, sources), 'src/main.ts', {
      './a': 'src/a.ts',
      './a.js': 'src/a.ts',
      './a.ts': 'src/a.ts',
      './a/': 'src/a/index.tsx',
      './b.mjs': 'src/b.mts',
      './c.service': 'src/c.service.ts',
      './d.json': 'src/d.json',
      './e.svg?url': 'src/e.svg',
      '.': 'src/index.ts',
      './gone': 'absent',
      '../../src/a': 'absent',
      '/src/a': 'absent',
      '@/a': 'absent',
      'src/gone': 'absent',
      'node:fs/promises': 'npm fs/promises',
      '@nestjs/core/injector': 'npm @nestjs/core/injector',
    });
  });

  it('applies inherited paths and baseUrl, and tells a dead alias from a package', () => {
    const paths = {
      '@app/*': ['missing/*', 'src/*'],
      '@app/deep/*': ['libs/*'],
      '@*': ['src/*'],
      '@angular/*': ['node_modules/@angular/*'],
      outside: ['../../outside'],
    };
    const layout = layoutOf(
      {
        'config/base.json': `\ufeff// shared\r\n${JSON.stringify(options({ baseUrl: '..', paths }))}`,
        'tsconfig.json': '{ "extends": ["@tsconfig/node20", "./config/base"], }',
        'package.json': { dependencies: { '@app/sdk': '1', knex: '3', old: 'npm:real@2' } },
      },
      'src/a.ts src/users/b.ts libs/a.ts knex.js redis/compose.yml outside.txt',
    );
    expectResolutions(layout, 'src/main.ts', {
      '@app/a': 'src/a.ts',
      '@app/deep/a': 'libs/a.ts',
      '@users/b': 'src/users/b.ts',
      'libs/a': 'libs/a.ts',
      '@app/generated': 'absent',
      '@users/generated': 'absent',
      'libs/generated': 'absent',
      outside: 'absent',
      '@app/sdk': 'npm @app/sdk',
      '@nestjs/common': 'npm @nestjs/common',
      '@angular/core': 'npm @angular/core',
      knex: 'npm knex',
      redis: 'npm redis',
      'old/x': 'npm real/x',
    });
    expect(layout.problems()).toEqual([]);
  });

  it('reads jsconfig, rootDirs, configDir and package imports', () => {
    const layout = layoutOf(
      {
        'base.json': options({ paths: { '~/*': ['${configDir}/src/*'] } }),
        'web/jsconfig.json': options({ rootDirs: ['src', 'gen'] }, { extends: '../base.json' }),
        'web/package.json': { imports: { '#lib/*': './dist/lib/*.js', '#dep': 'lodash', '#loop': '#loop' } },
      },
      'web/src/lib/a.ts web/gen/b.ts',
    );
    expectResolutions(layout, 'web/src/main.js', {
      '~/lib/a': 'web/src/lib/a.ts',
      './b': 'web/gen/b.ts',
      '#lib/a': 'web/src/lib/a.ts',
      '#dep': 'npm lodash',
      '#loop': 'absent',
    });
  });

  it.each<[string, Files]>([
    ['npm', { 'package.json': { workspaces: ['./libs/*/'] } }],
    ['yarn', { 'package.json': { workspaces: { packages: ['libs/**'] } } }],
    ['pnpm', { 'pnpm-workspace.yaml': 'packages:\n  - libs/*' }],
    ['lerna', { 'lerna.json': { packages: ['libs/*'] } }],
    ['Nx', { 'nx.json': {}, 'libs/db/project.json': {} }],
    ['file:', { 'app/package.json': { dependencies: { db: 'file:../libs/db' } } }],
    ['workspace:', { 'app/package.json': { dependencies: { db: 'workspace:*' } } }],
  ])('maps an unbuilt %s package to its source', (_, files) => {
    const manifest = { 'libs/db/package.json': { name: 'db', main: 'dist/cjs/index.js' } };
    expectResolutions(layoutOf({ ...files, ...manifest }, 'libs/db/src/index.ts libs/db/src/x/y.ts'), 'app/main.ts', {
      db: 'libs/db/src/index.ts',
      'db/dist/x/y': 'libs/db/src/x/y.ts',
      'db/x/y': 'libs/db/src/x/y.ts',
      'db/generated': 'absent',
    });
  });

  it('maps exports through outDir and rootDir, past committed output', () => {
    const exports = { '.': { types: './o/api.d.ts', import: './o/api.mjs' }, './x/*': './o/parts/*.js' };
    const layout = layoutOf(
      {
        'package.json': { workspaces: ['db'] },
        'db/package.json': { name: '@a/db', exports },
        'db/tsconfig.json': options({ outDir: 'o', rootDir: 'code' }),
      },
      'db/o/api.d.ts db/code/api.ts db/code/parts/one.ts',
    );
    expectResolutions(layout, 'main.ts', { '@a/db': 'db/code/api.ts', '@a/db/x/one': 'db/code/parts/one.ts' });
  });

  it('lets no namesake capture a package from the registry', () => {
    const files = {
      'package.json': {
        workspaces: ['p/*', '!p/out'],
        dependencies: { old: '1.0.0', same: '^2.0.0', ee: 'workspace:*' },
      },
      'p/old/package.json': { name: 'old', version: '2.0.0' },
      'p/same/package.json': { name: 'same', version: '2.1.0' },
      'p/out/package.json': { name: 'out' },
      'examples/package.json': { name: 'express' },
    };
    const sources = 'p/old/index.ts p/same/index.ts p/out/index.ts examples/index.ts';
    const expected = { old: 'npm old', out: 'npm out', express: 'npm express', ee: 'absent' };
    expectResolutions(layoutOf(files, sources), 'main.ts', { ...expected, same: 'p/same/index.ts' });
    const unlinked = { ...files, 'pnpm-workspace.yaml': 'linkWorkspacePackages: false' };
    expectResolutions(layoutOf(unlinked, sources), 'main.ts', { same: 'npm same' });
  });

  it('compiles a library with the aliases and options of the app that uses it', () => {
    const layout = layoutOf(
      {
        'apps/api/tsconfig.json': options({ emitDecoratorMetadata: true, paths: { '@l/*': ['../../libs/*'] } }),
        'libs/a/tsconfig.json': options({ strict: true }),
      },
      'apps/api/main.ts libs/a/a.ts libs/b/b.ts',
    );
    expectResolutions(layout, 'libs/a/a.ts', { '@l/b/b': 'libs/b/b.ts', '@l/gone': 'absent' });
    expectResolutions(layout, 'libs/b/b.ts', { '@l/a/a': 'libs/a/a.ts' });
    expect(layout.settingsOf('libs/a/a.ts')).toMatchObject({ emitDecoratorMetadata: true, strictNullChecks: false });
  });
});

describe('settingsOf', () => {
  const solution = (...paths: string[]) => ({ files: [], references: paths.map((path) => ({ path })) });

  it.each<[string, Files]>([
    ['tsconfig.build.json', { 'tsconfig.json': {}, 'tsconfig.build.json': { exclude: ['**/*spec.ts'] } }],
    ['tsconfig.json', { 'tsconfig.json': {}, 'tsconfig.build.json': { include: ['other'] } }],
    ['tsconfig.app.json', { 'tsconfig.json': {}, 'tsconfig.app.json': { files: ['src/main.ts'] } }],
    ['ts/web.json', { 'tsconfig.json': solution('ts/web.json'), 'ts/web.json': { include: ['../src'] } }],
    ['p.json', { 'tsconfig.json': {}, 'p.json': {}, 'nest-cli.json': options({ tsConfigPath: 'p.json' }) }],
    ['tsconfig.base.json', { 'tsconfig.base.json': {}, 'src/tsconfig.spec.json': { include: ['*.spec.ts'] } }],
  ])('finds that %s builds the file', (tsconfig, files) => {
    expect(layoutOf(files).settingsOf('src/a.ts').tsconfig).toBe(tsconfig);
  });

  it.each<[string, Files, object]>([
    ['no tsconfig', {}, { emitDecoratorMetadata: true, strictNullChecks: true, moduleSystem: 'commonjs' }],
    ['an empty one', { 'tsconfig.json': '' }, { emitDecoratorMetadata: false, strictNullChecks: false }],
    [
      'a base from the registry',
      { 'tsconfig.json': { extends: '@tsconfig/node20/tsconfig.json' } },
      { emitDecoratorMetadata: undefined, strictNullChecks: undefined },
    ],
    [
      'a base from the workspace',
      {
        'package.json': { workspaces: ['ts'], type: 'module' },
        'ts/package.json': { name: '@a/ts' },
        'ts/nest.json': options({ strict: true, verbatimModuleSyntax: true, module: 'NodeNext' }),
        'tsconfig.json': { extends: '@a/ts/nest.json' },
      },
      { strictNullChecks: true, keepsUnusedImports: true, isolatedModules: true, moduleSystem: 'esm' },
    ],
    [
      'TypeScript 6',
      { 'tsconfig.json': {}, 'package.json': { devDependencies: { typescript: '~6.0.2' } } },
      { strictNullChecks: true },
    ],
    [
      '.swcrc',
      { 'tsconfig.json': {}, '.swcrc': { jsc: { transform: { decoratorMetadata: true } } } },
      { emitDecoratorMetadata: true },
    ],
    [
      'the SWC builder',
      { 'tsconfig.json': {}, 'nest-cli.json': options({ builder: 'swc' }) },
      { emitDecoratorMetadata: true },
    ],
  ])('with %s', (_, files, expected) => {
    expect(layoutOf(files).settingsOf('src/a.ts')).toMatchObject(expected);
  });

  it.each([
    ['{\n"extends": "./tsconfig.json" }', 2, 'in a cycle'],
    ['{ "extends": "../outside.json" }', 1, 'not in the repository'],
    ['{\n\n"compilerOptions": { oops', 3, 'invalid JSON'],
    ['['.repeat(100_000), 1, 'nested too deeply'],
  ])('settles nothing from a broken tsconfig (%#)', (text, line, reason) => {
    const layout = layoutOf({ 'tsconfig.json': text, 'package.json': { dependencies: { rxjs: '7' } } });
    expect(layout.settingsOf('a.ts').emitDecoratorMetadata).toBeUndefined();
    expectResolutions(layout, 'a.ts', { '@app/users': 'absent', rxjs: 'npm rxjs' });
    expect(layout.problems()).toEqual([{ file: 'tsconfig.json', line, reason: expect.stringContaining(reason) }]);
  });
});

it('finds versions and package roots', () => {
  const layout = layoutOf({
    'package.json': { dependencies: { a: '^1.0.0', b: '^11 || ^10', any: '*', tag: 'latest' } },
    'pnpm-workspace.yaml': 'catalog: { a: ^20.1.0 }\ncatalogs: { next: { c: 21 } }',
    'app/package.json': { dependencies: { a: 'catalog:', c: 'catalog:next' } },
    'lib/project.json': {},
  });
  const majors = ['a', 'b', 'c', 'any', 'tag', 'constructor'].map((name) => layout.majorVersionOf(name, 'app/x.ts'));
  expect(majors).toEqual([20, 10, 21, undefined, undefined, undefined]);
  expect(['app/src/x.ts', 'lib/x.ts', 'x/x.ts'].map(layout.packageRootOf)).toEqual(['app', 'lib', '']);
});

it('knows layout files', () => {
  const yes = ['package.json', 'a/tsconfig.app.json', '.swcrc', 'pnpm-workspace.yaml', 'packages/ts-config/nest.json'];
  expect([...yes, 'src/a.ts', 'locales/en.json', 'package-lock.json'].filter(isLayoutFile)).toEqual(yes);
});
