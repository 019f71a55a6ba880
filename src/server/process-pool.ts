import { type ChildProcess, fork } from 'node:child_process';
import { PermanentError } from '../source/remote/errors.js';
import { yieldToServer } from '../source/remote/low-priority.js';

export interface PoolOptions {
  /** A module that answers each message with one message. */
  entry: URL;
  size: number;
  timeLimitMs: number;
  memoryLimitMb: number;
}

/** An aborted task may finish for this long, since killing its process would lose all that it keeps warm. */
const ABORT_GRACE_MS = 2000;
const STDERR_KEPT = 16_000;
/** The processes read what strangers wrote, so they get none of the App's secrets. */
const INHERITED = /^(PATH|SYSTEMROOT|TMPDIR|NODE_OPTIONS)$/i;

class OutOfMemory extends PermanentError {}

/** Long-lived child processes that each do one task at a time, under a time and a memory limit. */
export class ProcessPool<Task extends object, Answer> {
  private readonly idle: Member[] = [];
  private readonly members = new Set<Member>();
  private readonly waiting: (() => void)[] = [];
  private busy = 0;

  constructor(private readonly options: PoolOptions) {}

  /** Prefers a process that has had the same `affinity` before. */
  async run(affinity: string, task: Task, signal: AbortSignal): Promise<Answer> {
    await this.takeSeat(signal);
    try {
      const warm = this.takeIdle(affinity);
      try {
        return await this.ask(warm ?? this.start(), affinity, task, signal);
      } catch (error) {
        // What earlier tasks left in memory must not count against this one.
        if (warm && error instanceof OutOfMemory) return await this.ask(this.start(), affinity, task, signal);
        throw error;
      }
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  close(): void {
    for (const member of this.members) member.child.kill('SIGKILL');
  }

  private async takeSeat(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.busy < this.options.size) {
      this.busy++;
      return;
    }
    await new Promise<void>((resolve, reject) => {
      const leave = (): void => {
        this.waiting.splice(this.waiting.indexOf(enter), 1);
        reject(signal.reason);
      };
      const enter = (): void => {
        signal.removeEventListener('abort', leave);
        resolve();
      };
      signal.addEventListener('abort', leave, { once: true });
      this.waiting.push(enter);
    });
  }

  private takeIdle(affinity: string): Member | undefined {
    const familiar = this.idle.findIndex(({ affinities }) => affinities.includes(affinity));
    return this.idle.splice(Math.max(familiar, 0), 1)[0];
  }

  private start(): Member {
    const child = fork(this.options.entry, {
      execArgv: [`--max-old-space-size=${this.options.memoryLimitMb}`],
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      serialization: 'advanced',
      // Out of the server's process group, a Ctrl-C lets the analysis finish while the server drains.
      detached: process.platform !== 'win32',
    });
    const member: Member = { child, affinities: [], stderr: '' };
    this.members.add(member);
    child.stderr?.on('data', (chunk: Buffer) => {
      member.stderr = (member.stderr + chunk).slice(-STDERR_KEPT);
    });
    child.on('error', (error) => {
      member.stderr += error.message;
    });
    child.once('close', () => {
      this.members.delete(member);
      if (this.idle.includes(member)) this.idle.splice(this.idle.indexOf(member), 1);
    });
    child.once('spawn', () => yieldToServer(child));
    return member;
  }

  private ask(member: Member, affinity: string, task: Task, signal: AbortSignal): Promise<Answer> {
    signal.throwIfAborted();
    const { child } = member;
    member.affinities = [affinity, ...member.affinities.filter((other) => other !== affinity)].slice(0, 8);
    return new Promise<Answer>((resolve, reject) => {
      let killedFor: unknown;
      const killAfter = (milliseconds: number, reason: unknown): NodeJS.Timeout =>
        setTimeout(() => {
          killedFor ??= reason;
          child.kill('SIGKILL');
        }, milliseconds);
      const timers = [killAfter(this.options.timeLimitMs, this.outOfTime())];
      const onAbort = (): number => timers.push(killAfter(ABORT_GRACE_MS, signal.reason));
      const onClose = (status: number | null, by: string | null): void => {
        finish();
        reject(killedFor ?? this.crash(member, by ?? `status ${status}`));
      };
      const onMessage = (answer: unknown): void => {
        if (killedFor) return;
        finish();
        this.idle.push(member);
        if (signal.aborted) reject(signal.reason);
        else resolve(answer as Answer);
      };
      function finish(): void {
        for (const timer of timers) clearTimeout(timer);
        signal.removeEventListener('abort', onAbort);
        child.off('close', onClose).off('message', onMessage);
      }
      signal.addEventListener('abort', onAbort);
      child.on('close', onClose).on('message', onMessage).send(task);
    });
  }

  private outOfTime(): Error {
    const seconds = this.options.timeLimitMs / 1000;
    return new PermanentError(`The analysis passed the time limit of ${seconds} s (WIRECHECK_TIMEOUT_SECONDS).`);
  }

  private crash({ stderr }: Member, how: string): Error {
    if (!/heap out of memory|Fatal .*(OOM|out of memory)/i.test(stderr)) {
      return new Error(`The analysis process ended with ${how}.`, { cause: stderr });
    }
    const limit = this.options.memoryLimitMb;
    return new OutOfMemory(`The analysis passed the memory limit of ${limit} MiB (WIRECHECK_MEMORY_MB).`);
  }
}

interface Member {
  child: ChildProcess;
  /** Most recent first. */
  affinities: string[];
  stderr: string;
}
