/** A map that forgets its least recently used entries when their sizes add up to more than its capacity. */
export class BoundedMap<K, V> {
  private readonly entries = new Map<K, { value: V; size: number }>();
  private total = 0;
  private newest: K | undefined;

  constructor(private readonly capacity: number) {}

  get(key: K): V | undefined {
    const entry = this.entries.get(key);
    if (entry && key !== this.newest) {
      this.entries.delete(key);
      this.entries.set(key, entry);
      this.newest = key;
    }
    return entry?.value;
  }

  /** The newest entry is always kept, whatever its size. */
  set(key: K, value: V, size: number): void {
    this.delete(key);
    this.total += size;
    for (const oldest of this.entries.keys()) {
      if (this.total <= this.capacity) break;
      this.delete(oldest);
    }
    this.entries.set(key, { value, size });
    this.newest = key;
  }

  private delete(key: K): void {
    this.total -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
