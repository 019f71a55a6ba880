export function memoise<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const values = new Map<Key, Value>();
  return (key: Key): Value => {
    const known = values.get(key);
    if (known !== undefined || values.has(key)) return known as Value;
    const value = compute(key);
    values.set(key, value);
    return value;
  };
}

export function memoisePair<First, Second, Value>(
  compute: (first: First, second: Second) => Value,
): (first: First, second: Second) => Value {
  const byFirst = memoise((first: First) => memoise((second: Second) => compute(first, second)));
  return (first: First, second: Second): Value => byFirst(first)(second);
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
