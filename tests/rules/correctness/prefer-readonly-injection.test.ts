import { expect, test } from 'vitest';
import { reviewOf } from '../../support/analyse.js';
import { ruleUnderTest, snippet } from '../../support/nest-snippet.js';

const { said, fixed } = ruleUnderTest('correctness/prefer-readonly-injection');

test.each([
  [
    'a mutable property',
    '@Controller() class A { constructor(protected ref: ModuleRef) {} }',
    /^info: A.ref is injected/,
  ],
])('reports %s', async (_, source, message) => {
  expect(await said(source)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [
    'one that is reassigned',
    '@Injectable() class A { constructor(private ref: ModuleRef) {} swap(ref) { this.ref = ref; } }',
  ],
  [
    "Angular's classes",
    `
    import { Injectable as Service } from '@angular/core';
    @Service() class A { constructor(private http: Object) {} }`,
  ],
])('accepts %s', async (_, source) => {
  expect(await said(source)).toEqual([]);
});

test.each([
  ["@Inject('X') private readonly x", "@Injectable() class A { constructor(@Inject('X') private x: string) {} }"],
])('offers a fix that gives %j', async (expected, source) => {
  expect(await fixed(source)).toContain(expected);
});

test('fixes a whole class in a scan, and only the new parameter in a review', async () => {
  const source = (more: string) => `@Injectable() class A { constructor(private a: Date${more}) {} }`;
  expect(await fixed(source(', private b: Date, public c: Date'))).toContain(
    'readonly a: Date, private readonly b: Date, public c',
  );
  const { introduced } = await reviewOf(snippet(source('')), snippet(source(', private b: Date')));
  expect(introduced.map(({ fix }) => fix?.title)).toEqual(['Make b readonly']);
});
