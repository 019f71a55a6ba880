import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createLayout } from '../../src/resolve/layout/create-layout.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';

const KEYS =
  `compilerOptions paths baseUrl extends include exclude files references path outDir rootDirs name workspaces
  packages dependencies exports imports main projects root typescript lib . ./* #a * __proto__`.split(/\s+/);
const WORDS = [
  ...'lib . .. / ../.. * ** ! ( [ { \\ ./lib lib/* ./tsconfig.json #a workspace:* file:.. catalog: npm:'.split(' '),
  '',
  'x'.repeat(70_000),
];
const LAYOUT_FILES = 'tsconfig.json package.json nest-cli.json pnpm-workspace.yaml lib/package.json lib/tsconfig.json';

const word = fc.constantFrom(...WORDS);
const { object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, word, fc.array(word), fc.constantFrom(null, 1, true), tie('object'), tie('object')),
  object: fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 8 }),
}));
const files = fc.dictionary(
  fc.constantFrom(...LAYOUT_FILES.split(' ')),
  object.map((data) => JSON.stringify(data)),
);

it('answers from inside the snapshot, whatever the layout files hold', () => {
  const property = fc.property(files, word, (layoutFiles, odd) => {
    const snapshot = memorySnapshot({ ...layoutFiles, 'main.ts': '', 'lib/index.ts': '' });
    const layout = createLayout(snapshot);
    for (const from of ['main.ts', 'lib/index.ts']) {
      layout.settingsOf(from);
      for (const to of [odd, 'lib', 'lib/index', '#a'].map((specifier) => layout.resolve(specifier, from))) {
        expect(to.kind !== 'file' || snapshot.files.has(to.path)).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 100, endOnFailure: true });
});
