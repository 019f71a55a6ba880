// Node's own bytecode for these is refused once a flag has changed, so they load first.
import 'node:child_process';
import 'node:crypto';
import 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Suits V8 to one short run. The build calls it too: bytecode is accepted only under the flags that it was saved with. */
export function tuneEngine(): void {
  // Left alone, the heap grows to four times what is live before it is collected.
  setFlagsFromString('--heap-growing-percent=20');
  // Node 20 optimises so eagerly that a third of a review's CPU time went on code that hardly ran again.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=500000');
}
