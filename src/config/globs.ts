import picomatch from 'picomatch';

const matchers = new WeakMap<readonly string[], (path: string) => boolean>();

/** A path matches when some glob does and no `!` glob takes it back. */
export function matchesGlobs(globs: readonly string[], path: string): boolean {
  const matcher = matchers.get(globs) ?? compile(globs);
  matchers.set(globs, matcher);
  return matcher(path.replaceAll('\\', '/'));
}

function compile(globs: readonly string[]): (path: string) => boolean {
  const isException = (glob: string): boolean => /^![^(]/.test(glob);
  const wanted = globs.filter((glob) => !isException(glob));
  const ignore = globs.filter(isException).map((glob) => glob.slice(1));
  const options = ignore.length > 0 ? { dot: true, ignore } : { dot: true };
  return picomatch(wanted.length === 0 && ignore.length > 0 ? ['**'] : wanted, options);
}

/** A path as seen from the root, and from each of the package folders that hold it. */
export function relativePaths(path: string, packageFolders: readonly string[]): string[] {
  const holders = packageFolders.filter((folder) => path.startsWith(`${folder}/`));
  return [path, ...holders.map((folder) => path.slice(folder.length + 1))];
}
