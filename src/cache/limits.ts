/** The size of one cache folder. Past it, the entries that have gone longest without use are dropped. */
export const MAX_CACHE_BYTES = 128 * 1024 * 1024;
