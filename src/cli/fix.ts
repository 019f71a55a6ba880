import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import type { Fix } from '../findings/finding.js';
import { warn } from './output.js';

/** One analysis verifies a bounded number of fixes, so another may find more. */
const MAX_PASSES = 5;

/** Applies the verified fixes to the files under `root`, and returns the analysis of what is left. */
export async function withFixes<Result extends { combinedFix?: Fix }>(
  root: string,
  analyse: () => Promise<Result>,
): Promise<Result> {
  let result = await analyse();
  if (!result.combinedFix) warn('There is no verified fix to apply.');
  for (let pass = 0; pass < MAX_PASSES && result.combinedFix; pass++) {
    const paths = applyToFolder(root, result.combinedFix.patch);
    warn(`Applied: ${result.combinedFix.title} (${paths.length === 1 ? paths[0] : `${paths.length} files`})`);
    result = await analyse();
  }
  return result;
}

/** Writes nothing unless the whole patch fits. */
function applyToFolder(root: string, patch: string): string[] {
  const patched = parsePatch(patch).map((filePatch) => {
    const path = (filePatch.newFileName ?? '').replace(/^b\//, '');
    const text = applyPatch(readFileSync(join(root, path), 'utf8'), filePatch, { autoConvertLineEndings: false });
    if (text === false) throw new Error(`${path} changed while it was analysed, so no fix was applied.`);
    return { path, text };
  });
  for (const { path, text } of patched) writeFileSync(join(root, path), text);
  return patched.map(({ path }) => path);
}
