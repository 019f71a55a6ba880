import { createHash } from 'node:crypto';

/** A stream of choices that depends on its key alone. */
export class Random {
  private drawn = 0;

  constructor(private readonly key: string) {}

  fraction(): number {
    return (
      createHash('sha1')
        .update(`${this.key}#${this.drawn++}`)
        .digest()
        .readUInt32BE() /
      2 ** 32
    );
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  pick<const T>(items: readonly [T, ...T[]]): T;
  pick<const T>(items: readonly T[]): T | undefined;
  pick<const T>(items: readonly T[]): T | undefined {
    return items[this.between(0, items.length - 1)];
  }
}

/** A random order in which adding or removing an item does not move the others. */
export function shuffled(items: Iterable<string>, key: string): string[] {
  const rank = (item: string) => new Random(`${key}/${item}`).fraction();
  return [...items].sort((a, b) => rank(a) - rank(b));
}
