import type { Unreadable } from './snapshot.js';
import { SourceError } from './source-error.js';

export const MAX_FILE_BYTES = 2 * 1024 * 1024;
export const MAX_FILES = 200_000;

export const TOO_LARGE: Unreadable = { unreadable: `larger than the ${MAX_FILE_BYTES / 2 ** 20} MiB file size limit` };

export function tooManyFiles(): SourceError {
  return new SourceError(`The tree has more files than the limit of ${MAX_FILES.toLocaleString('en-US')}.`);
}
