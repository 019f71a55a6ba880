import { expect, test } from 'vitest';
import { extractFacts } from '../../src/facts/extract/extract-facts.js';
import { FactsStore } from '../../src/facts/facts-store.js';
import { memorySnapshot } from '../../src/source/memory-snapshot.js';
import { inFull, SAMPLE } from './sample.js';

function load(store: FactsStore, files: Record<string, string>) {
  return store.load(memorySnapshot(files), Object.keys(files));
}

test('a blob is parsed once for each syntax kind, across paths, snapshots and concurrent loads', async () => {
  const store = new FactsStore();
  const [base, head] = await Promise.all([
    load(store, { 'a.ts': 'a;', 'copy.mts': 'a;', 'a.js': 'a;', 'b.ts': 'b;' }),
    load(store, { 'moved.ts': 'a;', 'b.ts': 'changed;' }),
  ]);
  expect(store.parsed).toBe(4);
  expect(head.get('moved.ts')?.facts).toBe(base.get('a.ts')?.facts);
  expect(head.get('moved.ts')?.path).toBe('moved.ts');
});

test('a warm cache gives the same facts without reading or parsing', async () => {
  const cache = new Map<string, Uint8Array>();
  const snapshot = memorySnapshot({ 'a.tsx': SAMPLE });
  await new FactsStore(cache).load(snapshot, ['a.tsx']);
  const store = new FactsStore(cache);
  const files = await store.load({ ...snapshot, readMany: () => expect.unreachable() }, ['a.tsx', 'absent.ts']);
  const file = files.get('a.tsx');
  const facts = file && inFull(file.facts);
  expect({ facts, bodies: file?.bodies() }).toStrictEqual(extractFacts('a.tsx', SAMPLE));
  expect(file?.facts.statements).toBe(facts?.statements);
  expect(file?.bodies()).toBe(file?.bodies());
  expect([store.parsed, files.size]).toEqual([0, 1]);
});

test('an entry that cannot be decoded is a miss', async () => {
  const store = new FactsStore({ get: () => new Uint8Array(9), set: () => {} });
  expect((await load(store, { 'a.ts': 'a;' })).get('a.ts')?.facts.statements).toHaveLength(1);
});

test('an unreadable file has a problem, which is not remembered', async () => {
  const store = new FactsStore();
  const snapshot = memorySnapshot({ 'a.ts': 'a;' });
  const files = await store.load({ ...snapshot, readMany: () => [['a.ts', { unreadable: 'too large' }]] }, ['a.ts']);
  expect(files.get('a.ts')?.facts).toMatchObject({ statements: [], problem: { pos: 0, reason: 'too large' } });
  expect((await store.load(snapshot, ['a.ts'])).get('a.ts')?.facts.problem).toBeUndefined();
});

test('a full store forgets old blobs, and files that were handed out still work', async () => {
  const store = new FactsStore(undefined, 1);
  const first = await load(store, { 'a.ts': 'function a() { b; }', 'b.ts': 'b;' });
  await load(store, { 'a.ts': 'function a() { b; }' });
  expect(store.parsed).toBe(3);
  expect(first.get('a.ts')?.bodies()).toMatchObject([[{ kind: 'expression' }]]);
});
