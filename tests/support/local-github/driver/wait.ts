import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `probe` gives something truthy. */
export async function waitFor<T>(
  what: string | (() => string),
  probe: () => T | Promise<T>,
  timeoutMs = 90_000,
): Promise<Exclude<NonNullable<T>, false>> {
  const deadline = Date.now() + timeoutMs;
  do {
    const value = await probe();
    if (value) return value as Exclude<NonNullable<T>, false>;
    await sleep(20);
  } while (Date.now() < deadline);
  throw new Error(`Timed out waiting for ${typeof what === 'string' ? what : what()}`);
}
