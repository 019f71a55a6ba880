import { neutralise, type Paint, painter } from '../report/terminal.js';

export type Format = 'text' | 'json';

export const EXIT = { passed: 0, failed: 1, couldNotRun: 2 } as const;

/** A command's standard output and exit status. */
export interface Outcome {
  output: string;
  status: (typeof EXIT)[keyof typeof EXIT];
}

export function terminalPaint(): Paint {
  return painter(process.stdout.isTTY === true && process.stdout.hasColors());
}

/** Standard output holds the result alone, so all else goes here. */
export function warn(message: string): void {
  process.stderr.write(`wirecheck: ${neutralise(message)}\n`);
}
