import type { FileFacts, FunctionBodies } from '../file-facts.js';
import { readSection } from './section-reader.js';
import { writeSection } from './section-writer.js';

/** Sections, in the order in which they are stored. Only the first is decoded for every file. */
const OUTLINE = 0;
const STATEMENTS = 1;
const LINE_LENGTHS = 2;
const BODIES = 3;
const OFFSET_BYTES = 4;

/** An entry is the offset of each section, then the sections. It lives off the JS heap. */
export function encodeEntry({ statements, lineLengths, ...outline }: FileFacts, bodies: FunctionBodies): Uint8Array {
  const sections = [outline, statements, lineLengths, bodies].map(writeSection);
  let offset = sections.length * OFFSET_BYTES;
  // Not from the shared pool, where one small entry would keep a whole slab alive.
  const entry = Buffer.allocUnsafeSlow(sections.reduce((size, { length }) => size + length, offset));
  for (const [index, section] of sections.entries()) {
    entry.writeUInt32LE(offset, index * OFFSET_BYTES);
    entry.set(section, offset);
    offset += section.length;
  }
  return entry;
}

/** A quick look at an entry's frame. Damage inside it is for the cache to catch. */
export function isWhole(entry: Uint8Array): boolean {
  const frame = (BODIES + 1) * OFFSET_BYTES;
  if (entry.length <= frame) return false;
  const bytes = bufferOf(entry);
  return bytes.readUInt32LE(0) === frame && bytes.readUInt32LE(BODIES * OFFSET_BYTES) < entry.length;
}

class LazySections {
  readonly #entry: Uint8Array;
  #statements: FileFacts['statements'] | undefined;
  #lineLengths: number[] | undefined;

  constructor(entry: Uint8Array) {
    this.#entry = entry;
  }

  get statements(): FileFacts['statements'] {
    this.#statements ??= sectionOf(this.#entry, STATEMENTS) as FileFacts['statements'];
    return this.#statements;
  }

  get lineLengths(): number[] {
    this.#lineLengths ??= sectionOf(this.#entry, LINE_LENGTHS) as number[];
    return this.#lineLengths;
  }
}

export function decodeFacts(entry: Uint8Array): FileFacts {
  return Object.assign(new LazySections(entry), sectionOf(entry, OUTLINE) as Omit<FileFacts, keyof LazySections>);
}

export function decodeBodies(entry: Uint8Array): FunctionBodies {
  return sectionOf(entry, BODIES) as FunctionBodies;
}

function sectionOf(entry: Uint8Array, index: number): unknown {
  const bytes = bufferOf(entry);
  return readSection(bytes, bytes.readUInt32LE(index * OFFSET_BYTES));
}

export function bufferOf(entry: Uint8Array): Buffer {
  return Buffer.isBuffer(entry) ? entry : Buffer.from(entry.buffer, entry.byteOffset, entry.byteLength);
}
