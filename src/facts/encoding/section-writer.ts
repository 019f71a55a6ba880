import { ARRAY, FALSE, FIRST_SHAPE, FIRST_STRING, INTEGER, NULL, NUMBER, OBJECT, SHAPES, TRUE } from './format.js';

type Fields = Record<string, unknown>;

interface Layout {
  tag: number;
  hasSpan: boolean;
  /** The keys whose values are stored, in order. */
  stored: string[];
  all: string[];
}

function shapeName(object: Fields): unknown {
  return object.kind ?? object.form ?? ('imported' in object ? 'binding' : 'export');
}

const LAYOUTS = new Map<unknown, Layout>(
  SHAPES.map((shape, index) => {
    const sample = shape({ pos: () => 0, end: () => 0, value: () => null });
    const all = Object.keys(sample);
    const stored = all.filter((key) => sample[key] === null);
    return [shapeName(sample), { tag: FIRST_SHAPE + 2 * index, hasSpan: 'pos' in sample, stored, all }];
  }),
);

export function writeSection(value: unknown): Buffer {
  const writer = new SectionWriter();
  writer.value(value);
  return writer.finish();
}

class SectionWriter {
  private readonly strings = new Map<string, number>();
  private bytes = Buffer.allocUnsafe(1024);
  private length = 0;
  private lastPos = 0;

  finish(): Buffer {
    const table = Buffer.from(`....${JSON.stringify([...this.strings.keys()])}`);
    table.writeUInt32LE(table.length - 4);
    return Buffer.concat([table, this.bytes.subarray(0, this.length)]);
  }

  value(value: unknown): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number') this.number(value);
    else if (typeof value === 'boolean') this.varint(value ? TRUE : FALSE);
    else if (value === null) this.varint(NULL);
    else if (Array.isArray(value)) {
      this.varint(ARRAY);
      this.varint(value.length);
      for (const element of value) this.value(element);
    } else this.object(value as Fields);
  }

  private object(object: Fields): void {
    const layout = LAYOUTS.get(shapeName(object));
    let shared = 0;
    let more: string[] | undefined;
    for (const key in object) {
      if (layout?.all.includes(key)) shared++;
      else if (more) more.push(key);
      else more = [key];
    }
    if (shared !== layout?.all.length) {
      this.varint(OBJECT);
      this.properties(
        object,
        Object.keys(object).filter((key) => object[key] !== undefined),
      );
      return;
    }
    this.varint(more ? layout.tag + 1 : layout.tag);
    if (layout.hasSpan) {
      const pos = object.pos as number;
      this.signed(pos - this.lastPos);
      this.signed((object.end as number) - pos);
      this.lastPos = pos;
    }
    for (const key of layout.stored) this.value(object[key]);
    if (more) this.properties(object, more);
  }

  private properties(object: Fields, keys: string[]): void {
    this.varint(keys.length);
    for (const key of keys) {
      this.string(key);
      this.value(object[key]);
    }
  }

  private number(value: number): void {
    const isSmall = Number.isInteger(value) && value >= 0 && value < 2 ** 30;
    this.varint(isSmall ? INTEGER : NUMBER);
    if (isSmall) this.varint(value);
    else this.string(String(value));
  }

  private string(value: string): void {
    let index = this.strings.get(value);
    if (index === undefined) {
      index = this.strings.size;
      this.strings.set(value, index);
    }
    this.varint(FIRST_STRING + index);
  }

  private signed(value: number): void {
    this.varint((value << 1) ^ (value >> 31));
  }

  private varint(value: number): void {
    if (this.length + 5 > this.bytes.length) this.bytes = Buffer.concat([this.bytes], this.bytes.length * 4);
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.bytes[this.length++] = (rest & 0x7f) | 0x80;
    this.bytes[this.length++] = rest;
  }
}
