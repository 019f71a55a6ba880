import type { ChildProcess } from 'node:child_process';
import { constants, setPriority } from 'node:os';

/** Webhooks must be answered in time however busy the cores are. */
export function yieldToServer({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // The process has already ended.
  }
}
