import { createHash } from 'node:crypto';
import { decodeText } from './decode.js';
import { MAX_FILE_BYTES, TOO_LARGE } from './limits.js';
import type { FileText, Unreadable } from './snapshot.js';

/** The id that git gives this content. */
export function blobId(content: Uint8Array, algorithm: string = 'sha1'): string {
  return createHash(algorithm).update(`blob ${content.byteLength}\0`).update(content).digest('hex');
}

export function blobText(content: Uint8Array): FileText | Unreadable {
  return content.byteLength > MAX_FILE_BYTES ? TOO_LARGE : decodeText(content);
}
