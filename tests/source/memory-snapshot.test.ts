import { describe, expect, it } from 'vitest';
import { decodeText, encodeText } from '../../src/source/decode.js';
import { MAX_FILE_BYTES, MAX_FILES } from '../../src/source/limits.js';
import { memorySnapshot, overlaySnapshot } from '../../src/source/memory-snapshot.js';

const text = 'const café = 1;\r\n';
const utf16 = (content: string) => Buffer.from(content, 'utf16le');

describe.each([
  ['utf-8', false, Buffer.from(text)],
  ['utf-8', true, Buffer.from(`\ufeff${text}`)],
  ['utf-16le', false, utf16(text)],
  ['utf-16le', true, utf16(`\ufeff${text}`)],
  ['utf-16be', false, utf16(text).swap16()],
  ['utf-16be', true, utf16(`\ufeff${text}`).swap16()],
  ['latin1', false, Buffer.from(text, 'latin1')],
])('%s, byte-order mark: %s', (encoding, bom, bytes) => {
  it('decodes, and encodes back to the same bytes', () => {
    expect(decodeText(bytes)).toEqual({ text, encoding, bom });
    expect(encodeText(decodeText(bytes))).toEqual(bytes);
  });

  it('is kept by an overlay', () => {
    const edited = overlaySnapshot(memorySnapshot({ 'a.ts': bytes }), new Map([['a.ts', `${text}//`]]));
    expect(edited.read('a.ts')).toEqual({ text: `${text}//`, encoding, bom });
  });
});

it('does not take a stray NUL for UTF-16', () => {
  expect(decodeText(Buffer.from("const separator = '\0';\n")).encoding).toBe('utf-8');
});

it('lists files in path order under their git ids', () => {
  expect([...memorySnapshot({ b: 'hello\n', a: '' }).files]).toEqual([
    ['a', 'e69de29bb2d1d6434b8b29ae775ad8c2e48c5391'],
    ['b', 'ce013625030ba8dba906f756967f9e9ca394464a'],
  ]);
});

it('overlays without touching the base, and reads in the order asked', () => {
  const base = memorySnapshot({ a: '1', c: '3' });
  const edited = overlaySnapshot(base, new Map(Object.entries({ a: 'one', b: 'two' })));
  expect([...edited.readMany(['c', 'gone', 'b', 'a'])]).toMatchObject([
    ['c', { text: '3' }],
    ['gone', { unreadable: 'not a file in this tree' }],
    ['b', { text: 'two' }],
    ['a', { text: 'one' }],
  ]);
  expect(edited.files).toEqual(memorySnapshot({ a: 'one', b: 'two', c: '3' }).files);
  expect(base.read('a')).toMatchObject({ text: '1' });
});

it('names the limits', () => {
  expect(memorySnapshot({ a: 'x'.repeat(MAX_FILE_BYTES + 1) }).read('a')).toEqual({
    unreadable: 'larger than the 2 MiB file size limit',
  });
  const many = Object.fromEntries(Array.from({ length: MAX_FILES + 1 }, (_, index) => [index, '']));
  expect(() => memorySnapshot(many)).toThrow('limit of 200,000');
});
