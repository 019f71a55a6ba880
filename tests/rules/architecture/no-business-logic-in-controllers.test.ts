import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

const { said } = ruleUnderTest('architecture/no-business-logic-in-controllers');

const around = (source: string) => `
    @Controller() class A {
      @Get() run(a, b) { ${source} }
    }`;

test.each([
  ['two branches', 'if (a) b(); if (b) a();', /^info: A.run holds logic of its own: 2 branches/],
  ['a pipeline', 'return a.filter(b).map(b);', /^info: .*2 array transformations/],
  ['a switch', 'switch (a) { default: b(); }', /^info: .*a switch/],
])('reports %s', async (_, source, message) => {
  expect(await said(around(source))).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['checks that throw', 'if (a) throw a; if (b) { a(); throw b; } if (a > b) return a;'],
  ['one chain', 'if (a) b(); else if (b) a(); else return;'],
  ['a mapper', 'return [this.mapper.map(a), this.mapper.map(b)];'],
])('accepts %s', async (_, source) => {
  expect(await said(around(source))).toEqual([]);
});
