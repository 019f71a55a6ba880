import { isUtf8 } from 'node:buffer';
import type { Encoding, FileText } from './snapshot.js';

const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf]);
const MARKS: Record<Encoding, Buffer> = {
  'utf-8': UTF8_MARK,
  'utf-16le': Buffer.from([0xff, 0xfe]),
  'utf-16be': Buffer.from([0xfe, 0xff]),
  // Left behind when a legacy editor saves a file that was UTF-8.
  latin1: UTF8_MARK,
};
const SAMPLE_BYTES = 4096;

export function decodeText(content: Uint8Array): FileText {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const encoding = encodingOf(bytes);
  const bom = hasMark(bytes, encoding);
  const body = bom ? bytes.subarray(MARKS[encoding].length) : bytes;
  return { text: decodeAs(body, encoding), encoding, bom };
}

/** The inverse of `decodeText`. Text that Latin-1 cannot hold is written as UTF-8, so nothing is lost. */
export function encodeText({ text, encoding, bom }: FileText): Buffer {
  const body = encodeAs(text, encoding);
  return bom ? Buffer.concat([MARKS[encoding], body]) : body;
}

function hasMark(bytes: Buffer, encoding: Encoding): boolean {
  return bytes.subarray(0, MARKS[encoding].length).equals(MARKS[encoding]);
}

function encodingOf(bytes: Buffer): Encoding {
  if (hasMark(bytes, 'utf-16le')) return 'utf-16le';
  if (hasMark(bytes, 'utf-16be')) return 'utf-16be';
  return unmarkedUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'latin1');
}

/** Code is mostly ASCII, so in UTF-16 one byte of most pairs is zero, always on the same side. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  let lead = 0;
  for (const [index, byte] of sample.entries()) {
    if (byte === 0) lead += index % 2 === 1 ? 1 : -1;
  }
  if (Math.abs(lead) < sample.length / 10) return undefined;
  return lead > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeAs(body: Buffer, encoding: Encoding): string {
  if (encoding !== 'utf-16be') return body.toString(encoding);
  const wholePairs = Buffer.from(body.subarray(0, body.length - (body.length % 2)));
  return wholePairs.swap16().toString('utf-16le');
}

function encodeAs(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf-16le').swap16();
  if (encoding === 'latin1' && /[\u0100-\uffff]/.test(text)) return Buffer.from(text, 'utf-8');
  return Buffer.from(text, encoding);
}
