import { matchesGlobs, relativePaths } from './globs.js';

export interface Ignore {
  rules?: readonly string[];
  files?: readonly string[];
  /** nestjs-doctor's globs are also relative to each package. */
  packageFolders?: readonly string[];
  /** Packages whose own config replaces the root's, deepest first. */
  packages?: readonly { folder: string; ignore: Ignore | undefined }[];
}

/** Hides findings after their rules ran. With no `ignore`, the input itself comes back. */
export function filterIgnored<Item extends { rule: string; file: string }>(findings: Item[], ignore?: Ignore): Item[] {
  return ignore ? findings.filter(({ rule, file }) => !isIgnored(ignore, rule, file)) : findings;
}

function isIgnored(root: Ignore, rule: string, file: string): boolean {
  const own = root.packages?.find(({ folder }) => file.startsWith(`${folder}/`));
  const { rules, files } = own ? (own.ignore ?? {}) : root;
  if (rules?.includes(rule)) return true;
  return (
    files !== undefined && relativePaths(file, root.packageFolders ?? []).some((path) => matchesGlobs(files, path))
  );
}
