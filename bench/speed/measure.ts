import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AnalysisAnswer, AnalysisTask } from '../../src/server/analysis-process.js';
import { cpuSeconds, peakMebibytes } from '../process-usage.js';

/** CPU time is known on Linux, and memory for Node processes. Otherwise they are 0. */
export interface Sample {
  wall: number;
  cpu: number;
  megabytes: number;
}

export const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Runs a command to its end. Status 1 is a verdict, as when a gate fails. */
export function measureProcess(
  scratch: string,
  [command = '', ...args]: string[],
  { cwd, env }: { cwd: string; env?: NodeJS.ProcessEnv },
): Sample & { output: string } {
  const peaks = join(scratch, 'peaks');
  writeFileSync(peaks, '');
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(here('peak-memory.cjs'))}`;
  const before = { cpu: cpuSeconds(process.pid), time: performance.now() };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: { ...process.env, ...env, NODE_OPTIONS, BENCH_PEAK_FILE: peaks },
    shell: args.length === 0,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const wall = (performance.now() - before.time) / 1000;
  const after = cpuSeconds(process.pid);
  if (status !== 0 && (status !== 1 || !stdout)) {
    throw new Error(`\`${[command, ...args].join(' ')}\` failed with status ${status}: ${error?.message ?? stderr}`);
  }
  return {
    wall,
    cpu: after.total - after.own - (before.cpu.total - before.cpu.own),
    megabytes: (Math.max(...readFileSync(peaks, 'utf8').split('\n').map(Number)) * 1024) / 1e6,
    output: stdout,
  };
}

/** Sends reviews to one of the App's analysis processes, and times each from the task to its answer. */
export async function measureApp(tasks: AnalysisTask[]): Promise<Sample[]> {
  const child = fork(here('../../dist/server/analysis-process.js'), { execArgv: [], serialization: 'advanced' });
  const pid = Number(child.pid);
  const ended = new AbortController();
  child.once('exit', () => ended.abort('The analysis process ended.'));
  const samples: Sample[] = [];
  try {
    for (const task of tasks) {
      const before = { cpu: cpuSeconds(pid).total, time: performance.now() };
      child.send(task);
      const [answer] = (await once(child, 'message', ended)) as [AnalysisAnswer];
      const wall = (performance.now() - before.time) / 1000;
      if ('error' in answer) throw new Error(answer.error.stack);
      const mebibytes = process.platform === 'linux' ? (peakMebibytes(pid)[0] ?? 0) : 0;
      samples.push({ wall, cpu: cpuSeconds(pid).total - before.cpu, megabytes: (mebibytes * 2 ** 20) / 1e6 });
    }
  } finally {
    child.kill();
  }
  return samples;
}

/** The median times, and the highest peak. */
export function summarise(samples: Sample[]): Sample {
  const median = (key: 'wall' | 'cpu') => {
    const sorted = samples.map((sample) => sample[key]).sort((a, b) => a - b);
    return (Number(sorted[(sorted.length - 1) >> 1]) + Number(sorted[sorted.length >> 1])) / 2;
  };
  return {
    wall: median('wall'),
    cpu: median('cpu'),
    megabytes: Math.max(...samples.map(({ megabytes }) => megabytes)),
  };
}
