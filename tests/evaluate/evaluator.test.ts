import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALWAYS } from '../../src/evaluate/condition.js';
import { Evaluator } from '../../src/evaluate/evaluator.js';
import { EVALUATION_LIMITS } from '../../src/evaluate/limits.js';
import { UNDEFINED, type Value } from '../../src/evaluate/value.js';
import { programOf } from '../support/analyse.js';

/** `?` marks a conditional entry, `|` joins alternatives, and `<cause>` is an unknown. */
function show(value: Value): string {
  switch (value.kind) {
    case 'primitive':
      return JSON.stringify(value.value) ?? 'undefined';
    case 'array':
      return `[${value.items.map((item) => `${item.many ? '...' : ''}${show(item.value)}${item.when === ALWAYS ? '' : '?'}`)}]`;
    case 'object':
      return `{${[...value.slots].map(([key, slot]) => `"${key}":${show(slot.value)}`)}}`;
    case 'choice':
      return value.alternatives.map((alternative) => show(alternative.value)).join('|');
    case 'unknown':
      return `<${value.cause}>`;
    default:
      return value.kind;
  }
}

async function evaluated(source: string, others = {}) {
  const program = await programOf({ 'main.ts': source, ...others });
  const file = program.files.get('main.ts');
  if (!file) throw new Error('no main.ts');
  return new Evaluator(program).valueOf(file, 'result');
}

describe('code with nothing undecided gives what JavaScript gives', () => {
  test.each([
    'const result = [1, 2, 3].map((n) => n * 2).filter((n) => n > 2).concat([7], 8);',
    'const a = [1]; const b = [...a]; a.push(2); const result = [a, b];',
    'const result = []; for (let i = 0; i < 3; i++) { if (i === 1) continue; result.push(`t${i}`); }',
    'const result = []; for (const k in { a: 1, b: 2 }) result.push(k.toUpperCase());',
    'const { a, b = 5, ...rest } = { a: 1, c: 2, d: 3 }; const [x, , ...ys] = [1, 2, 3, 4]; const result = [a, b, rest, x, ys];',
    'function f(n) { switch (n) { case 1: case 2: return "low"; case 3: break; default: return "high"; } return "three"; } const result = [1, 3, 9].map(f);',
    'const result = Object.entries({ a: 1, b: 2 }).reduce((all, [k, v]) => ({ ...all, [k + v]: v }), {});',
    'class A { static list = [1]; static make() { return [this.name, ...this.list]; } } class B extends A { static make() { return [...super.make(), 2]; } } const result = B.make();',
    'class A { x = 1; constructor(y) { this.y = y; } get sum() { return this.x + this.y; } } class B extends A { constructor() { super(4); } } const result = new B().sum;',
    'const o = { list: [1], get twice() { return [...this.list, ...this.list]; } }; const result = [...new Set(o.twice)];',
    'const fact = (n) => (n <= 1 ? 1 : n * fact(n - 1)); const result = [fact(5), null ?? 1, 0 || 2, undefined?.a.b, typeof fact];',
    'const result = [[1, [2]], 3].flat().flatMap((x) => (Array.isArray(x) ? x : [x, x])).slice(1).join("-");',
    'function f() { try { return [1]; } finally { } } const result = Object.assign({ a: 0 }, { a: f() }, null);',
  ])('%s', async (source) => {
    const real = new Function(`${source} return result;`)();
    expect(show(await evaluated(source)).replaceAll('undefined', 'null')).toBe(JSON.stringify(real));
  });
});

describe('a test that cannot be decided keeps both branches', () => {
  test.each([
    ['const result = process.env.A ? 1 : 2;', '1|2'],
    ['const result = [0]; if (process.env.A) result.push(1);', '[0,1?]'],
    ['const result = [process.env.A && 1, 2].filter(Boolean);', '[1|false?,2]'],
    ['function f() { if (process.env.A === "x") return 1; return 2; } const result = f() === f();', 'true'],
    [
      'function f(o) { if (!o.key) throw new Error(); const all = []; all.push(1); return all; } const result = f(process.env);',
      '[1]',
    ],
    ['let result; if (process.env.A) result = 1; else result = 1;', '1'],
    ['import { list } from "pkg"; const result = [1, ...list.map((x) => x)];', '[1,...<external>]'],
  ])('%s', async (source, expected) => {
    expect(show(await evaluated(source))).toBe(expected);
  });
});

describe('a list that other code can change stays open', () => {
  test('by a function', async () => {
    const source = 'export const result = [1]; export function add(x) { result.push(x); }';
    expect(show(await evaluated(source))).toBe('[1,...<dynamic>]');
  });

  test('by another file', async () => {
    const other = { 'other.ts': 'import { result } from "./main"; result.push(2);' };
    expect(show(await evaluated('export const result = [1];', other))).toBe('[1,...<dynamic>]');
  });
});

const twelve = (make: (index: number) => string) => Array.from({ length: 12 }, (_, index) => make(index));

describe('past a limit, the value is unknown and the limit is named', () => {
  test.each([
    ['turns of one loop', 'function f() { while (true) {} } const result = f();'],
    ['levels of nested evaluation', 'const f = (n) => f(n + 1); const result = f(0);'],
    [
      'evaluation steps for one declaration',
      'const f = (n) => (n < 40 ? [f(n + 1), f(n + 1)] : 0); const result = f(0);',
    ],
    [
      'combinations of one condition',
      `const env = process.env; const first = [${twelve((i) => `!env.A${i}`).join()}];
       const result = first && (${twelve((i) => `(!env.A${i} && !env.B${i})`).join(' || ')});`,
    ],
    ['entries in one list', 'const f = (a) => f([...a, ...a]); const result = f([1]);'],
    ['characters in one computed string', 'const f = (s) => f(s + s); const result = f("x");'],
    [
      'alternatives for one value',
      `const result = ${Array.from({ length: 8 }, (_, i) => `(process.env.V${i} ? "a" : "b")`).join(' + ')};`,
    ],
  ])('%s', async (limit, source) => {
    expect(await evaluated(source)).toMatchObject({ cause: 'unreadable', reason: expect.stringContaining(limit) });
  });
});

test('past the limit of steps for one entry point, later values are unknown', async () => {
  const program = await programOf({ 'main.ts': 'const result = 1;' });
  const evaluator = new Evaluator(program);
  for (let spent = 0; spent < EVALUATION_LIMITS.totalSteps; spent += EVALUATION_LIMITS.steps) {
    evaluator.guarded(undefined, () => {
      evaluator.spend(EVALUATION_LIMITS.steps);
      return UNDEFINED;
    });
  }
  const [file] = program.files.values();
  expect(evaluator.valueOf(file, 'result')).toMatchObject({
    reason: expect.stringContaining('steps for one entry point'),
  });
});

test('random programs neither crash nor hang', async () => {
  const name = fc.constantFrom('a', 'b', 'f', 'C', 'result', 'process.env.X', 'lib', 'this', 'undefined');
  const method = fc.constantFrom(
    'push',
    'map',
    'concat',
    'filter',
    'reduce',
    'flat',
    'splice',
    'join',
    'then',
    'call',
    'apply',
    'x',
  );
  const global = fc.constantFrom(
    'Object.values',
    'Object.assign',
    'Array.from',
    'Symbol',
    'String',
    'require',
    'new Set',
    'new C',
  );
  const { statement } = fc.letrec<{ expression: string; statement: string }>((tie) => {
    const e = tie('expression');
    const s = tie('statement');
    const form = (template: (...parts: string[]) => string, ...parts: fc.Arbitrary<string>[]) =>
      fc.tuple(...parts).map((values) => template(...values));
    return {
      expression: fc.oneof(
        { maxDepth: 4 },
        fc.oneof(name, fc.constantFrom('0', '1', '"s"', 'null', '[]', '({})')),
        form((x, y) => `[${x}, ...${y}]`, e, e),
        form((x, y, z) => `({ x: ${x}, [${y}]: 1, ...${z}, get y() { return this.y; } })`, e, e, e),
        form((x, y, z) => `(${x} ? ${y} : ${z})`, e, e, e),
        form((x, op, y) => `(${x} ${op} ${y})`, e, fc.constantFrom('+', '&&', '??', '===', '==', 'in', '<'), e),
        form((x, m, y) => `(${x}).${m}(${y})`, e, method, e),
        form((g, x, y) => `${g}(${x}, ${y})`, global, e, e),
        form((x, y) => `(${x})(${y})`, e, e),
        form((x, y) => `((${x})[${y}] = a)`, e, e),
        form((body) => `((a, ...b) => { ${body} })`, s),
      ),
      statement: fc.oneof(
        { maxDepth: 3 },
        form((x) => `a = ${x};`, e),
        form((x) => `return ${x};`, e),
        form((x, y, z) => `if (${x}) { ${y} } else { ${z} }`, e, s, s),
        form((x, y) => `for (const b of ${x}) { ${y} }`, e, s),
        form((x, y) => `while (${x}) { ${y} }`, e, s),
        form((x, y) => `try { ${x} throw 1; } catch { ${y} }`, s, s),
        form((x, y) => `switch (${x}) { case 1: ${y} default: break; }`, e, s),
      ),
    };
  });
  await fc.assert(
    fc.asyncProperty(statement, statement, statement, async (first, second, third) => {
      const source = `import lib from 'lib'; let a = [1]; const b = { a };
        class C extends C { constructor() { super(); ${first} } }
        function f(x) { ${second} ${third} } const result = f(f);`;
      expect(await evaluated(source)).toHaveProperty('kind');
    }),
    { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  );
});

test('a function has the properties that its file gives it', async () => {
  const page = { 'page.ts': 'export function Page() {}\nPage.title = "Home";' };
  expect(show(await evaluated(`import { Page } from './page'; const result = Page.title;`, page))).toBe('"Home"');
});

test.each([
  ['omit({ a: 1, b: 2, c: 3 }, ["a"], "c")', '{"b":2}'],
  ['pick({ a: 1, b: 2 }, "a", "z")', '{"a":1}'],
  ['omit({ a: { b: 1 } }, "a.b")', expect.stringMatching(/^</)],
  ['omit({ a: 1 }, process.env.KEY)', expect.stringMatching(/^</)],
  ['pick({ a: 1 }, process.env.ALL ? ["a"] : [])', expect.stringMatching(/^</)],
])('reads the lodash call %s', async (call, expected) => {
  expect(show(await evaluated(`import { omit, pick } from 'lodash-es'; const result = ${call};`))).toEqual(expected);
});

test('reading a long list by position counts towards the limit of steps', async () => {
  const source = `const result = (() => {
    const table = [];
    for (let i = 0; i < 1500; i++) table[i] = process.env.A;
    for (let i = 0; i < 1500; i++) table[i] = table[0] + table[1];
    return table;
  })();`;
  expect(await evaluated(source)).toMatchObject({ cause: 'unreadable', reason: expect.stringContaining('steps') });
});
