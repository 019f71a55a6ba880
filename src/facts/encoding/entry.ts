import type { FileFacts, FunctionBodies } from '../file-facts.js';
import { readSection } from './section-reader.js';
import { writeSection } from './section-writer.js';

const HEADER_BYTES = 4;

/** An entry is the offset of its bodies, a section of facts and a section of bodies. It lives off the JS heap. */
export function encodeEntry(facts: FileFacts, bodies: FunctionBodies): Uint8Array {
  const first = writeSection(facts);
  const second = writeSection(bodies);
  // Not from the shared pool, where one small entry would keep a whole slab alive.
  const entry = Buffer.allocUnsafeSlow(HEADER_BYTES + first.length + second.length);
  entry.writeUInt32LE(HEADER_BYTES + first.length);
  entry.set(first, HEADER_BYTES);
  entry.set(second, HEADER_BYTES + first.length);
  return entry;
}

export function decodeFacts(entry: Uint8Array): FileFacts {
  return readSection(asBuffer(entry), HEADER_BYTES) as FileFacts;
}

export function decodeBodies(entry: Uint8Array): FunctionBodies {
  const bytes = asBuffer(entry);
  return readSection(bytes, bytes.readUInt32LE(0)) as FunctionBodies;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
