import { setTimeout as sleep } from 'node:timers/promises';
import { isUncertain } from './errors.js';

/** Short, because a worker is held meanwhile. Longer waits are the queue's. */
const PAUSES = [250, 1000, 2000];

/** For a request that is harmless to repeat. */
export function withRetries<Value>(request: () => Promise<Value>): Promise<Value> {
  return writeOnce(request, async () => undefined);
}

/** For a write that must not happen twice. GitHub can answer 5xx after doing it, so `readBack` looks first. */
export async function writeOnce<Value>(
  write: () => Promise<Value>,
  readBack: () => Promise<Value | undefined>,
): Promise<Value> {
  for (const pause of PAUSES) {
    try {
      return await write();
    } catch (error) {
      if (!isUncertain(error)) throw error;
    }
    await sleep(pause);
    const written = await readBack();
    if (written !== undefined) return written;
  }
  return write();
}
