import {
  ARRAY,
  FIRST_SHAPE,
  FIRST_STRING,
  INTEGER,
  NULL,
  NUMBER,
  OBJECT,
  SHAPES,
  type Source,
  TRUE,
} from './format.js';

export function readSection(bytes: Buffer, start: number): unknown {
  const tableEnd = start + 4 + bytes.readUInt32LE(start);
  return new SectionReader(bytes, tableEnd, JSON.parse(bytes.toString('utf8', start + 4, tableEnd))).value();
}

class SectionReader implements Source {
  private lastPos = 0;

  constructor(
    private readonly bytes: Buffer,
    private offset: number,
    private readonly strings: string[],
  ) {}

  pos(): number {
    this.lastPos += this.signed();
    return this.lastPos;
  }

  end(): number {
    return this.lastPos + this.signed();
  }

  value(): unknown {
    const tag = this.varint();
    if (tag >= FIRST_STRING) return this.strings[tag - FIRST_STRING];
    if (tag >= FIRST_SHAPE) {
      const object = SHAPES[(tag - FIRST_SHAPE) >> 1]?.(this) ?? {};
      return (tag - FIRST_SHAPE) & 1 ? this.properties(object) : object;
    }
    if (tag === INTEGER) return this.varint();
    if (tag === ARRAY) {
      // Sized up front: an array that grows by `push` reserves room for 17 elements.
      const array = new Array<unknown>(this.varint());
      for (let index = 0; index < array.length; index++) array[index] = this.value();
      return array;
    }
    if (tag === OBJECT) return this.properties({});
    if (tag === NUMBER) return Number(this.value());
    return tag === NULL ? null : tag === TRUE;
  }

  private properties(object: Record<string, unknown>): Record<string, unknown> {
    for (let count = this.varint(); count > 0; count--) object[this.value() as string] = this.value();
    return object;
  }

  private signed(): number {
    const value = this.varint();
    return (value >>> 1) ^ -(value & 1);
  }

  private varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.offset++];
      if (byte === undefined) throw new RangeError('The stored facts end early');
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}
