import type { FileFacts, FunctionBodies } from './file-facts.js';

export function encodeEntry(facts: FileFacts, bodies: FunctionBodies): Uint8Array {
  return Buffer.from(`${JSON.stringify(facts)}\n${JSON.stringify(bodies)}`);
}

export function decodeFacts(entry: Uint8Array): FileFacts {
  return JSON.parse(new TextDecoder().decode(entry.subarray(0, entry.indexOf(10))));
}

export function decodeBodies(entry: Uint8Array): FunctionBodies {
  return JSON.parse(new TextDecoder().decode(entry.subarray(entry.indexOf(10))));
}
