import type { Progress } from '../review/scan.js';

const QUIET_MS = 700;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001b[K';

interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** Runs work with one line of progress, if it takes long and a person is watching. The line is gone afterwards. */
export async function withProgress<Result>(
  work: (progress: Progress | undefined) => Promise<Result>,
  terminal: Terminal = process.stderr,
  now: () => number = Date.now,
): Promise<Result> {
  if (!terminal.isTTY || process.env.TERM === 'dumb') return work(undefined);
  const start = now();
  let drawn: { stage: string; at: number } | undefined;
  try {
    // Analysis does not yield to timers, so the line is drawn from its own calls.
    return await work((stage, done, total) => {
      const at = now();
      if (at - start < QUIET_MS || (drawn?.stage === stage && at - drawn.at < REDRAW_MS)) return;
      drawn = { stage, at };
      terminal.write(`${CLEAR_LINE}${stage}${total === undefined ? '…' : ` ${done}/${total}`}`);
    });
  } finally {
    if (drawn) terminal.write(CLEAR_LINE);
  }
}
