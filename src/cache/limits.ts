/** The size of one cache folder. Past it, the entries that have gone longest without use are dropped. */
export const MAX_CACHE_BYTES = 128 * 1024 * 1024;

/** The same for the tables of one repository. A tree of 8,000 files takes about 2 MB. */
export const MAX_TABLE_CACHE_BYTES = 24 * 1024 * 1024;
