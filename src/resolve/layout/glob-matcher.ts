import picomatch from 'picomatch';

/** Longer than any path. picomatch throws on an empty glob and on a huge one. */
const MAX_GLOB_LENGTH = 4096;

export function globMatcher(globs: string[]): (path: string) => boolean {
  const usable = globs.filter((glob) => glob !== '' && glob.length <= MAX_GLOB_LENGTH);
  return picomatch(usable, { dot: true });
}
