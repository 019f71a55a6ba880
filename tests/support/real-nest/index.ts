import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Files } from '../cases.js';
import { HANGS, type Outcome } from './outcome.js';

export { HANGS, type Outcome };

/** Only a busy loop or a timer that never ends waits this long: a deadlock is seen at once. */
const PATIENCE_MS = 60_000;

let runner: Promise<ChildProcess> | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** `boots`, or the first line of the error that stops one of the project's `main.ts` files. */
export async function bootOnRealNest(files: Files): Promise<string> {
  return (await runOnRealNest(files)).verdict;
}

/** Also tells whether a request-scoped provider fails on first use. Projects run one at a time, in a child process. */
export function runOnRealNest(files: Files, patienceMs = PATIENCE_MS): Promise<Outcome> {
  const outcome = queue.then(() => ask(files, patienceMs));
  queue = outcome.catch(() => undefined);
  return outcome;
}

async function ask(files: Files, patienceMs: number): Promise<Outcome> {
  runner ??= startRunner();
  const child = await runner;
  child.send(files);
  try {
    return await nextMessage<Outcome>(child, patienceMs);
  } catch (error) {
    child.kill('SIGKILL');
    runner = undefined;
    if (error instanceof Error && error.name === 'AbortError') return { verdict: HANGS };
    throw error;
  }
}

async function startRunner(): Promise<ChildProcess> {
  const child = fork(fileURLToPath(new URL('./runner.ts', import.meta.url)), {
    execArgv: ['--import', import.meta.resolve('tsx/esm')],
    // An app's conditions must not depend on who runs the tests.
    env: { PATH: process.env.PATH },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  // An idle runner keeps nobody alive, and ends when its parent does.
  child.unref();
  child.channel?.unref();
  await nextMessage(child, PATIENCE_MS);
  return child;
}

async function nextMessage<T>(child: ChildProcess, patienceMs: number): Promise<T> {
  const waiting = new AbortController();
  const timer = setTimeout(() => waiting.abort(), patienceMs);
  const died = once(child, 'exit', waiting).then(([code]) => {
    throw new Error(`The Nest runner ended with status ${code}`);
  });
  try {
    const [message] = await Promise.race([once(child, 'message', waiting), died]);
    return message;
  } finally {
    clearTimeout(timer);
    waiting.abort();
  }
}
