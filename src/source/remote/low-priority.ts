import type { ChildProcess } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { constants, setPriority } from 'node:os';

/** Webhooks must be answered in time however busy the cores are. */
export function yieldToServer({ pid }: ChildProcess): void {
  try {
    if (!pid) return;
    setPriority(pid, constants.priority.PRIORITY_LOW);
    // Outside a container, Linux may share the cores between sessions first, and each child leads one.
    writeFileSync(`/proc/${pid}/autogroup`, String(constants.priority.PRIORITY_LOW), { flag: 'r+' });
  } catch {
    // The process has already ended, or the system has no such setting.
  }
}
