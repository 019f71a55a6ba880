import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { ts as tsOfTsMorph } from 'ts-morph';
import { describe, expect, test } from 'vitest';
import { decodeBodies, decodeFacts, encodeEntry } from '../../src/facts/encoding/entry.js';
import { ts } from '../../src/facts/extract/compiler.js';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';
import { EXTRACTOR_VERSION } from '../../src/facts/facts-store.js';
import { lineAt } from '../../src/facts/source-file.js';
import type { Node } from '../../src/facts/syntax.js';
import { walk } from '../../src/facts/walk.js';
import { inFull, SAMPLE } from './sample.js';

const factsOf = (text: string, path = 'a.ts') => extractFacts(path, text).facts;
const exportsOf = (text: string, path?: string) =>
  factsOf(text, path).exports.map(({ exported, local }) => `${exported}=${local}`);

function read(text: string, path = 'a.tsx') {
  const { facts, bodies } = extractFacts(path, text);
  const file = { facts, bodies: () => bodies };
  const nodes: Node[] = [];
  walk(file, facts.statements, (node) => nodes.push(node));
  return { file, facts, bodies, nodes };
}

test('the compiler is the one that ts-morph exports', () => {
  expect(ts.createSourceFile).toBe(tsOfTsMorph.createSourceFile);
});

test('stored facts change only with the extractor version', () => {
  const hash = createHash('sha256');
  const commonJs = "const { a } = require('a'); module.exports = { a, b() {} }; module.exports.c = 1;";
  for (const path of ['a.ts', 'a.tsx', 'a.d.ts', 'a.js', 'a.mjs']) {
    for (const text of [SAMPLE, commonJs]) {
      const { facts, bodies } = extractFacts(path, text);
      hash.update(encodeEntry(facts, bodies));
    }
  }
  // Add a row and raise EXTRACTOR_VERSION. Editing a row would leave users with stale caches.
  const digests: Record<number, string> = { 3: '2f80e99488eb4433', 4: 'eb67b627f68945ca' };
  expect(hash.digest('hex').slice(0, 16)).toBe(digests[EXTRACTOR_VERSION]);
});

describe('imports and exports', () => {
  test('requests come in source order', () => {
    expect(read(SAMPLE).facts.requests.map(({ kind, specifier }) => `${kind} ${specifier}`)).toEqual([
      ...['a', 'ns', 't', 'empty', 'bare', 'legacy'].map((name) => `import ./${name}`),
      ...['star ./star', 'reexport ./all', 'reexport ./e', 'require ./static', 'dynamic ./lazy'],
    ]);
  });

  test('bindings keep both names and their modifiers', () => {
    const { requests } = factsOf(
      "import D, { type a as b } from 'x'; export type { c as d } from 'y'; import {} from 'z'",
    );
    expect(requests).toMatchObject([
      {
        bindings: [
          { imported: 'default', local: 'D' },
          { imported: 'a', local: 'b', typeOnly: true },
        ],
      },
      { typeOnly: true, bindings: [{ imported: 'c', local: 'd', typeOnly: true }] },
      { emptyClause: true, bindings: [] },
    ]);
  });

  test.each([
    ['export const { a, b: [c] } = x;', ['a=a', 'c=c']],
    ['export default class {}', ['default=default']],
    ['export default function f() {}', ['default=f']],
    ['export default { a: 1 };', ['default=default']],
    ['export function f(): void; export function f() {}', ['f=f']],
    ['const a = 1; export { a as "b c" };', ['b c=a']],
  ])('%s', (text, expected) => expect(exportsOf(text)).toEqual(expected));

  test('a declaration file is ambient, and exports all unless it lists its exports', () => {
    const text = 'export class A { m(): void; m(a: 1): void } declare const b: 1;';
    expect(factsOf(text, 'a.d.mts').statements).toMatchObject([
      { ambient: true, value: { members: [{ key: 'm' }] } },
      { ambient: true },
    ]);
    expect(exportsOf(text, 'a.d.ts')).toEqual(['A=A', 'b=b']);
    expect(exportsOf(`${text} export {};`, 'a.d.ts')).toEqual(['A=A']);
  });

  test('CommonJS requires are imports in .js only', () => {
    const text = "const { a, b: c } = require('x'), d = require('y'), { e = 1 } = require('z'); c();";
    expect(factsOf(text, 'a.cjs').requests).toMatchObject([
      { kind: 'import', bindings: [{ local: 'a' }, { imported: 'b', local: 'c', usedAsValue: true }] },
      { kind: 'import', bindings: [{ imported: '*', local: 'd' }] },
      { kind: 'require', specifier: 'z' },
    ]);
    expect(factsOf(text).requests.map(({ kind }) => kind)).toEqual(['require', 'require', 'require']);
  });

  test.each([
    ['module.exports = X;', ['default=X']],
    ['module.exports = { a, b: c, d: 1 };', ['default=default', 'a=a', 'b=c', 'd=exports.d']],
    ['module.exports = { a, ...rest };', ['default=default', 'a=exports.a']],
    ['exports.a = void 0; exports.a = a; module.exports.b = f();', ['a=a', 'b=exports.b']],
    ['exports.a = a; module.exports = X; exports.b = b;', ['default=X']],
  ])('CommonJS %s', (text, expected) => expect(exportsOf(text, 'a.js')).toEqual(expected));
});

test.each([
  ['a.push(1);', ['a'], []],
  ['a.b.c.d = 1; a[i]++;', ['a.b', 'a'], []],
  ['[a, { x: R.y }] = z;', ['a', 'R.y'], []],
  ['function f() { Object.assign(a, {}); delete R.x; }', [], ['a', 'R.x']],
  ['Array.prototype.push.apply(a, []); R.map.get(1).push(2);', ['a', 'R.map'], []],
  ['function f(a) { a.push(1); { R.x = 1; var R; } }', [], []],
  ['a.map(f).sort(); a.slice().push(1); process.env.X = 1;', [], []],
  ['class C { static { this.a = 1; } static m() { () => this.b.add(1); } n() { this.c = 1; } }', ['C.a'], ['C.b']],
  ['class C { static m() { function f() { this.a = 1; } } x = a.pop(); }', [], ['a']],
  ['namespace N { export const a = []; a.push(1); }', ['N.a'], []],
])('mutations of %s', (text, atTopLevel, inFunctions) => {
  expect(factsOf(`import { R } from 'r'; let a = []; ${text}`).mutations).toEqual({ atTopLevel, inFunctions });
});

test('only comments are directives', () => {
  const text = `// wirecheck-a
    f('// wirecheck-no', \`/* wirecheck-no */\${/* nestjs-doctor-b */ 1}\`, /[// wirecheck-no]/);
    <a b="//">// wirecheck-no{/* wirecheck-c */}</a>; // see // wirecheck-no
    f(/* wirecheck-d -- why */);`;
  const { directives } = factsOf(text, 'a.js');
  expect(directives.map((each) => each.text)).toEqual([
    'wirecheck-a',
    'nestjs-doctor-b',
    'wirecheck-c',
    'wirecheck-d -- why',
  ]);
  expect(text.slice(directives[1]?.pos, directives[1]?.end)).toBe('/* nestjs-doctor-b */');
});

test('spans skip comments and include decorators', () => {
  const text = '/** doc */ @A() export /* x */ class B { /* y */ m() { (/* z */ c as D)!.e; } }';
  const texts = read(text).nodes.map(({ pos, end }) => text.slice(pos, end));
  expect(texts[0]).toBe(text.slice(11));
  expect(texts.slice(-2)).toEqual(['(/* z */ c as D)!.e', 'c']);
});

test('CRLF gives the same facts on the same lines', () => {
  const onLines = (ending: string) => {
    const { file, facts, bodies } = read(`${SAMPLE}\`a\nb\`;`.replaceAll('\n', ending));
    return JSON.stringify([facts, bodies], (key, value) => {
      if (key === 'end' || key === 'lineLengths') return undefined;
      return key === 'pos' || key === 'namePos' ? lineAt(file, value) : value;
    });
  };
  expect(onLines('\r\n')).toBe(onLines('\n'));
});

test('a syntax error is a problem that keeps the rest', () => {
  const facts = factsOf("import { a } from 'a';\nconst = ;\nexport class B {}");
  expect(facts.problem).toMatchObject({ pos: 29, reason: expect.stringContaining('syntax error') });
  expect(facts.exports).toMatchObject([{ exported: 'B' }]);
});

describe('depth', () => {
  test.each([' + a', '.b()', ' ? a : a', ' || a'])('a chain of 500 times "%s" is read', (link) => {
    const { facts, bodies, nodes } = read(`a${link.repeat(500)};`);
    expect(facts.problem).toBeUndefined();
    expect(nodes.length).toBeGreaterThan(1000);
    expect(JSON.stringify(decodeFacts(encodeEntry(facts, bodies)).statements)).toBe(JSON.stringify(facts.statements));
  });

  test('500 times "else if" is read', () => {
    expect(factsOf('if (a) {} else '.repeat(500).concat('{}')).problem).toBeUndefined();
  });

  const nestings = [
    ['', '(', 'a', ')'],
    ['', '[', '', ']'],
    ['', '{', '', '}'],
    ['', 'a => ', 'a', ''],
    ['', '', 'a', ' + a'],
    ['', '', 'a', '.b()'],
    ['', 'function f() {', '', '}'],
    ['', '<a>', '', '</a>'],
    ['let ', '[', 'a', ']'],
    ['let a: ', 'A<', 'A', '>'],
    ['let a: ', '', 'A', '[]'],
    ['import a = ', '', 'a', '.b'],
    ['namespace a', '.b', ' {}', ''],
  ];
  test.each(nestings)('%s%s%s%s past the limit is a problem', (start, open, middle, close) => {
    for (const times of [1300, 30_000]) {
      const { facts } = read(`${start}${open.repeat(times)}${middle}${close.repeat(times)}`);
      expect(facts.problem?.reason).toContain('depth limit');
    }
  });

  test('an overflow in the parser does not affect the next file', () => {
    factsOf(`f((a = 1), ${'['.repeat(30_000)}`);
    expect(factsOf('f((a = 1) => a)').problem).toBeUndefined();
  });
});

test.each(['async(a = ', 'async (', 'f<(a = ', 'f<{['])('backtracking on "%s" stops at the work limit', (open) => {
  expect(factsOf(`${open.repeat(60)}1${')'.repeat(60)}`).problem?.reason).toContain('work limit');
  expect(factsOf('async(a = 1);').problem).toBeUndefined();
});

test('any text gives facts that survive storage, with spans inside the text', () => {
  const tokens = SAMPLE.match(/\w+|\s+|./g) ?? [];
  const token = fc.oneof(fc.constantFrom(...new Set(tokens)), fc.string({ unit: 'binary', maxLength: 2 }));
  const edited = fc.array(fc.tuple(fc.nat(tokens.length), fc.nat(6), token), { maxLength: 8 }).map((edits) => {
    const copy = [...tokens];
    for (const [at, count, text] of edits) copy.splice(at, count, text);
    return copy.join('');
  });
  const soup = fc.array(token, { maxLength: 40, size: 'max' }).map((parts) => parts.join(' '));
  const paths = fc.constantFrom('a.ts', 'a.tsx', 'a.d.ts', 'a.js', 'a.mjs');
  fc.assert(
    fc.property(fc.oneof(edited, soup), paths, (text, path) => {
      const { facts, bodies, nodes } = read(text, path);
      const entry = encodeEntry(facts, bodies);
      expect(isDeepStrictEqual([inFull(decodeFacts(entry)), decodeBodies(entry)], [facts, bodies])).toBe(true);
      expect(nodes.filter(({ pos, end }) => !(pos >= 0 && pos <= end && end <= text.length))).toEqual([]);
      expect(facts.lineLengths.reduce((sum, length) => sum + length, 0)).toBe(text.length);
    }),
    { seed: 1, numRuns: 800 },
  );
});
