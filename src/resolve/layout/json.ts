export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value under a path of keys in data of any shape. */
export function at(value: unknown, ...keys: string[]): unknown {
  return keys.reduce(
    (parent, key) => (isObject(parent) && Object.hasOwn(parent, key) ? parent[key] : undefined),
    value,
  );
}

export function textAt(value: unknown, ...keys: string[]): string | undefined {
  const found = at(value, ...keys);
  return typeof found === 'string' ? found : undefined;
}

export function flagAt(value: unknown, ...keys: string[]): boolean | undefined {
  const found = at(value, ...keys);
  return typeof found === 'boolean' ? found : undefined;
}

/** The strings of a list, or a lone string as a list. */
export function textsAt(value: unknown, ...keys: string[]): string[] {
  const found = at(value, ...keys);
  return (Array.isArray(found) ? found : [found]).filter((item) => typeof item === 'string');
}

export function entriesAt(value: unknown, ...keys: string[]): [string, unknown][] {
  const found = at(value, ...keys);
  return isObject(found) ? Object.entries(found) : [];
}
