import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { defaultCacheDirectory, repositoryCacheDirectory } from '../../src/cache/cache-directory.js';
import { openFactsCache } from '../../src/cache/facts-cache.js';

let directory: string;
beforeEach(() => {
  directory = mkdtempSync(join(tmpdir(), 'wirecheck-cache-'));
});
afterEach(() => rmSync(directory, { recursive: true }));

function write(entries: Record<string, string>, maxBytes?: number) {
  const cache = openFactsCache(directory, maxBytes);
  for (const [key, value] of Object.entries(entries)) cache.set(key, Buffer.from(value));
  cache.flush();
}

function read(...keys: string[]) {
  const cache = openFactsCache(directory);
  return keys.map((key) => cache.get(key)).map((entry) => entry && Buffer.from(entry).toString());
}

const packs = () => readdirSync(directory).map((name) => join(directory, name));

test('entries outlive the process, and a run that adds nothing writes nothing', () => {
  write({ a: 'one', b: 'two' });
  write({});
  expect(read('a', 'b', 'c')).toEqual(['one', 'two', undefined]);
  expect(packs()).toHaveLength(1);
});

test('any changed byte or truncation is a miss, which the next write repairs', () => {
  write({ a: 'one' });
  const [path = ''] = packs();
  const good = readFileSync(path);
  for (let index = 0; index < good.length; index++) {
    for (const damaged of [good.subarray(0, index), good.map((byte, at) => (at === index ? byte ^ 1 : byte))]) {
      writeFileSync(path, damaged);
      expect(read('a')).toEqual([undefined]);
    }
  }
  write({ a: 'one' });
  expect(read('a')).toEqual(['one']);
});

test('a folder that cannot be made is a cache that misses', () => {
  writeFileSync(join(directory, 'file'), '');
  const cache = openFactsCache(join(directory, 'file', 'cache'));
  cache.set('a', Buffer.from('one'));
  cache.flush();
  expect(cache.get('a')).toBeUndefined();
});

test('many packs are merged, abandoned writes are removed and other files are left', () => {
  const abandoned = join(directory, `facts-${'0'.repeat(15)}-${'0'.repeat(16)}.tmp`);
  writeFileSync(abandoned, '');
  writeFileSync(join(directory, 'mine.pack'), '');
  const keys = Array.from({ length: 30 }, (_, index) => `key${index}`);
  for (const key of keys) write({ [key]: key });
  expect(read(...keys)).toEqual(keys);
  expect(packs().length).toBeLessThan(14);
  expect(packs()).toContain(join(directory, 'mine.pack'));
  expect(packs()).not.toContain(abandoned);
});

test('the size bound drops what is old and unused', () => {
  const value = 'x'.repeat(1000);
  write({ used: value, unused: value });
  for (let index = 0; index < 20; index++) {
    const cache = openFactsCache(directory, 6000);
    cache.get('used');
    cache.set(`new${index}`, Buffer.from(value));
    cache.flush();
    expect(packs().reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThanOrEqual(6000);
  }
  expect(read('used', 'unused', 'new19')).toEqual([value, undefined, value]);
});

test('two processes that write and merge at once lose nothing', async () => {
  const script = join(import.meta.dirname, 'writer-process.ts');
  const writers = ['a', 'b'].map((name) => fork(script, [directory, name, '150'], { execArgv: ['--import', 'tsx'] }));
  await Promise.all(writers.map((writer) => once(writer, 'message')));
  for (const writer of writers) writer.send('start');
  expect(await Promise.all(writers.map(async (writer) => (await once(writer, 'exit'))[0]))).toEqual([0, 0]);
  const keys = ['a', 'b'].flatMap((name) => Array.from({ length: 150 }, (_, index) => `${name}${index}`));
  expect(read(...keys)).toEqual(keys.map((key) => key.repeat(100)));
});

test('the default folder follows the environment', () => {
  expect(defaultCacheDirectory({ WIRECHECK_CACHE_DIR: 'here', XDG_CACHE_HOME: '/xdg' })).toBe(resolve('here'));
  expect(defaultCacheDirectory({ WIRECHECK_CACHE_DIR: '', XDG_CACHE_HOME: '/xdg' })).toBe(join('/xdg', 'wirecheck'));
  expect(defaultCacheDirectory({}, 'darwin')).toContain(join('Library', 'Caches', 'wirecheck'));
});

test('each repository gets its own folder inside the root', () => {
  const folders = ['/a/app', '/b/app', '../..'].map((name) => repositoryCacheDirectory(name, directory));
  expect(new Set(folders).size).toBe(3);
  expect(new Set(folders.map(dirname))).toEqual(new Set([join(directory, 'facts')]));
});
