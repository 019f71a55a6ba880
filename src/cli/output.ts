import { neutralise, type Paint, painter } from '../report/terminal.js';

export const REVIEW_FORMATS = ['text', 'json', 'markdown', 'sarif', 'github', 'gitlab'] as const;
export const SCAN_FORMATS = [...REVIEW_FORMATS, 'html'] as const;

export const EXIT = { passed: 0, failed: 1, couldNotRun: 2 } as const;

/** A command's standard output and exit status. */
export interface Outcome {
  output: string;
  status: (typeof EXIT)[keyof typeof EXIT];
}

/** A result that goes to a file has no colour. */
export function terminalPaint(file?: string): Paint {
  return painter(file === undefined && process.stdout.isTTY === true && process.stdout.hasColors());
}

/** Standard output holds the result alone, so all else goes here. */
export function warn(message: string): void {
  process.stderr.write(`wirecheck: ${neutralise(message)}\n`);
}
