import { expect, test } from 'vitest';
import { ruleUnderTest } from '../../support/nest-snippet.js';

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
