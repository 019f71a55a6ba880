import { crc32 } from 'node:zlib';

/** The last character is the format's version. */
const MAGIC = 'wirepak1';
const INDEX_LENGTH_AT = MAGIC.length;
const INDEX_CHECKSUM_AT = INDEX_LENGTH_AT + 4;
const INDEX_AT = INDEX_CHECKSUM_AT + 4;

export interface PackEntry {
  bytes: Uint8Array;
  checksum: number;
}

type IndexRow = [key: string, length: number, checksum: number];

export function sealed(bytes: Uint8Array): PackEntry {
  return { bytes, checksum: crc32(bytes) };
}

export function isIntact({ bytes, checksum }: PackEntry): boolean {
  return crc32(bytes) === checksum;
}

/** A pack is a header, a checksummed JSON index, then each entry's bytes in the index's order. */
export function encodePack(entries: ReadonlyMap<string, PackEntry>): Buffer {
  const rows = [...entries].map(([key, { bytes, checksum }]): IndexRow => [key, bytes.length, checksum]);
  const index = Buffer.from(JSON.stringify(rows));
  const header = Buffer.alloc(INDEX_AT);
  header.write(MAGIC);
  header.writeUInt32LE(index.length, INDEX_LENGTH_AT);
  header.writeUInt32LE(crc32(index), INDEX_CHECKSUM_AT);
  return Buffer.concat([header, index, ...[...entries.values()].map(({ bytes }) => bytes)]);
}

/** Gives nothing for a damaged index. Entries are not checked here, since most runs use only some: see `isIntact`. */
export function decodePack(pack: Buffer): [key: string, entry: PackEntry][] {
  if (pack.length <= INDEX_AT || pack.toString('latin1', 0, MAGIC.length) !== MAGIC) return [];
  let offset = INDEX_AT + pack.readUInt32LE(INDEX_LENGTH_AT);
  const index = pack.subarray(INDEX_AT, offset);
  if (index.length === 0 || crc32(index) !== pack.readUInt32LE(INDEX_CHECKSUM_AT)) return [];
  const rows: IndexRow[] = JSON.parse(index.toString());
  return rows.map(([key, length, checksum]) => {
    offset += length;
    return [key, { bytes: pack.subarray(offset - length, offset), checksum }];
  });
}
