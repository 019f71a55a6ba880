import { readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

function childrenOf(pid: number): number[] {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

/** CPU seconds that a process has used itself, and with all that it started. Linux only. */
export function cpuSeconds(pid: number): { own: number; total: number } {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    const [user, system, endedUser, endedSystem] = fields
      .slice(11, 15)
      .map((ticks) => Number(ticks) / TICKS_PER_SECOND);
    const running = childrenOf(pid).reduce((sum, child) => sum + cpuSeconds(child).total, 0);
    return { own: user + system, total: user + system + endedUser + endedSystem + running };
  } catch {
    return { own: 0, total: 0 };
  }
}

/** The peak resident memory, in MiB, of a process and then of each of its children. */
export function peakMebibytes(pid: number): number[] {
  const peak = (one: number) => Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${one}/status`, 'utf8'))?.[1]);
  return [pid, ...childrenOf(pid)].map((one) => Math.round(peak(one) / 1024));
}
