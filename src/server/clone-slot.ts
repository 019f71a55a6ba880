import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';

export interface CloneSlot {
  folder: string;
  release(): void;
}

/**
 * Takes the lowest numbered folder under `parent` that no other process has, so workers can share a disk.
 * SQLite's lock stands in for `flock`, which Node lacks: the system releases it however the process ends.
 */
export function claimCloneSlot(parent: string): CloneSlot {
  mkdirSync(parent, { recursive: true, mode: 0o700 });
  for (let slot = 0; ; slot++) {
    const lock = new Database(join(parent, `${slot}.lock`));
    try {
      lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
      return { folder: join(parent, String(slot)), release: (): void => void lock.close() };
    } catch (error) {
      lock.close();
      if (!(error instanceof Error && 'code' in error && error.code === 'SQLITE_BUSY')) throw error;
    }
  }
}
