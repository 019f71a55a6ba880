import { expect, test } from 'vitest';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';
import type { Node } from '../../src/facts/syntax.js';
import { walk } from '../../src/facts/walk.js';
import { SAMPLE } from './sample.js';

function nodesIn(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  return [...('kind' in value ? [value] : []), ...Object.values(value).flatMap(nodesIn)];
}

test('visits every node once, in source order', () => {
  const { facts, bodies } = extractFacts('a.tsx', SAMPLE);
  expect(facts.problem).toBeUndefined();
  const seen: Node[] = [];
  walk({ facts, bodies: () => bodies }, facts.statements, (node) => seen.push(node));
  const all = nodesIn([facts.statements, bodies]);
  expect(seen).toHaveLength(all.length);
  expect(all.filter((node) => !seen.includes(node as Node))).toEqual([]);
  const starts = seen.filter(({ kind }) => kind === 'identifier').map(({ pos }) => pos);
  expect(starts).toEqual(starts.toSorted((a, b) => a - b));
});

test('gives ancestors, and loads no body that is skipped', () => {
  const { facts } = extractFacts('a.ts', 'f(function () { g(); });');
  const file = { facts, bodies: () => expect.unreachable() };
  const paths: string[] = [];
  walk(file, facts.statements[0] as Node, (node, ancestors) => {
    paths.push([...ancestors, node].map(({ kind }) => kind).join(' '));
    return node.kind !== 'function';
  });
  expect(paths).toEqual(['expression', 'expression call', 'expression call identifier', 'expression call function']);
});
