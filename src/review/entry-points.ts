import type { Frame } from '../calls/callables.js';
import { callersOf } from '../calls/callers.js';
import { editsIn } from '../calls/edits.js';
import { entrancesReaching } from '../calls/reach.js';
import type { Impact } from '../findings/results.js';
import type { Change } from '../rules/rule.js';
import type { Changes } from './changes.js';

/** The entry points that reach a changed method or function, nearest first, and the files that call one directly. */
export function callersOfChange(
  { base, head }: Change,
  changes: Changes,
): { entryPoints: Impact['entryPoints']; files: string[] } {
  const changed = editsIn(head, base, (path) => changes.ofHead(path)?.basePath ?? path)
    .flatMap(({ edited }) => edited)
    .map(({ callable }): Frame => ({ callable, self: callable.owner }));
  const entryPoints = [...entrancesReaching(head, changed)].map(([{ name }, path]) => ({
    name,
    calls: path.map(({ callable }) => callable.label),
  }));
  return {
    // Several apps can serve one handler.
    entryPoints: [...new Map(entryPoints.map((entry) => [JSON.stringify(entry), entry])).values()],
    files: changed.flatMap((frame) => callersOf(head, frame)).map(({ from }) => from.callable.file.path),
  };
}
