const KNOWN_NAME =
  /(^|\/)([tj]sconfig[^/]*\.json|(package|project|nx|lerna|\.?nest-cli)\.json|pnpm-workspace\.yaml|\.swcrc|\.npmrc)$/;

/** `extends` can name any JSON file. Shared ones are kept under names such as these. */
const SHARED_TSCONFIG = /(config|typescript|tooling|preset|(^|[/.])base\b).*\.json$/i;

/** Whether a change to this file can change how other files resolve or compile. */
export function isLayoutFile(path: string): boolean {
  return hasLayoutName(path) || SHARED_TSCONFIG.test(path);
}

export function hasLayoutName(path: string): boolean {
  return KNOWN_NAME.test(path) && !/(^|\/)node_modules\//.test(path);
}
