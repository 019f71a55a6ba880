import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createLayout } from '../../src/resolve/layout/create-layout.js';
import { SharedLayouts } from '../../src/resolve/layout/shared-layouts.js';
import type { Layout } from '../../src/resolve/layout.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const options = (compilerOptions: object) => JSON.stringify({ compilerOptions });
const FIXED = {
  'package.json': JSON.stringify({ workspaces: ['libs/*'], dependencies: { dep: '^2.0.0' } }),
  'tsconfig.json': JSON.stringify({ extends: './shared.json', include: ['libs'] }),
  'libs/kit/package.json': JSON.stringify({ name: 'kit' }),
  'app/tsconfig.json': options({ emitDecoratorMetadata: true, paths: { '@kit/*': ['../libs/kit/*'] } }),
  'app/user.ts': '',
  'libs/kit/user.ts': '',
};
const VARYING = [
  ...['app/a.ts', 'app/a.js', 'app/a/index.ts', 'app/main.ts', 'app/user.ts', 'libs/kit/a.ts'].map((path) => [
    path,
    ';',
  ]),
  ['libs/kit/index.ts', ''],
  ['libs/kit/src/index.ts', ''],
  ['dep/other.ts', ''],
  ['thing/other.ts', ''],
  ['shared.json', options({ baseUrl: '.' })],
  ['shared.json', options({ strict: true })],
  ['app/package.json', JSON.stringify({ dependencies: { dep: '^3.0.0' } })],
];
const SPECIFIERS = ['./a', './a.js', '@kit/a', 'kit', 'dep', 'dep/other', 'thing/gone', 'app/a'];

const answersOf = (layout: Layout) =>
  ['app/user.ts', 'libs/kit/user.ts'].map((from) => [
    SPECIFIERS.map((specifier) => layout.resolve(specifier, from)),
    layout.settingsOf(from),
    layout.majorVersionOf('dep', from),
    layout.packageRootOf(from),
  ]);

test('a shared layout answers as one made for the snapshot alone, whenever it is asked', () => {
  const step = fc.record({ toggled: fc.subarray(VARYING, { maxLength: 2 }), askAtOnce: fc.boolean() });
  fc.assert(
    fc.property(fc.subarray(VARYING), fc.array(step, { minLength: 2, maxLength: 4 }), (start, steps) => {
      const shared = new SharedLayouts();
      const sides = steps.map(({ toggled, askAtOnce }) => {
        const present = VARYING.filter((file) => start.includes(file) !== toggled.includes(file));
        const snapshot = memorySnapshot({ ...FIXED, ...Object.fromEntries(present) });
        const layout = shared.layoutOf(snapshot);
        if (askAtOnce) answersOf(layout);
        return { snapshot, layout };
      });
      for (const { snapshot, layout } of sides) expect(answersOf(layout)).toEqual(answersOf(createLayout(snapshot)));
    }),
    { numRuns: 150 },
  );
});

test('what an added file cannot affect is worked out once', () => {
  const shared = new SharedLayouts();
  const base = shared.layoutOf(memorySnapshot(FIXED));
  const head = shared.layoutOf(memorySnapshot({ ...FIXED, 'app/a.ts': '' }));
  expect(head.resolve('@kit/user', 'app/user.ts')).toBe(base.resolve('@kit/user', 'app/user.ts'));
  expect([base, head].map((layout) => layout.resolve('./a', 'app/user.ts').kind)).toEqual(['absent', 'file']);
});

test('a broken layout file that only the head needs is a problem of the head alone', () => {
  const files = { 'tool/tsconfig.json': '{ "extends": "./gone.json" }' };
  const shared = new SharedLayouts();
  const base = shared.layoutOf(memorySnapshot(files));
  const head = shared.layoutOf(memorySnapshot({ ...files, 'tool/a.ts': '' }));
  head.settingsOf('tool/a.ts');
  expect([base, head].map((layout) => layout.problems().length)).toEqual([0, 1]);
});
