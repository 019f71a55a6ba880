export function memoise<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key: Key): Value => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

export function once<Value>(compute: () => Value): () => Value {
  const get = memoise<void, Value>(compute);
  return () => get();
}

/** The first answer that `attempt` gives. Later items are not tried. */
export function firstOf<Item, Value>(
  items: Iterable<Item>,
  attempt: (item: Item) => Value | undefined,
): Value | undefined {
  for (const item of items) {
    const value = attempt(item);
    if (value !== undefined) return value;
  }
  return undefined;
}
