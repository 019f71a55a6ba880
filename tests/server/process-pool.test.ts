import { existsSync, readFileSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import { afterEach, expect, it, vi } from 'vitest';
import { type PoolOptions, ProcessPool } from '../../src/server/process-pool.js';

let pool: ProcessPool<object, { pid: number; variables: string[] }>;

function create(options: Partial<PoolOptions> = {}) {
  const entry = new URL('./pool-member.mjs', import.meta.url);
  pool = new ProcessPool({ entry, size: 1, timeLimitMs: 60_000, memoryLimitMb: 128, ...options });
}
const run = (task = {}, affinity = 'a', signal = new AbortController().signal) => pool.run(affinity, task, signal);
const permanent = (text: string) => ({ permanent: true, message: expect.stringContaining(text) });

afterEach(() => {
  pool.close();
  vi.unstubAllEnvs();
});

it('keeps to its size, and sends a repository back to the process that knows it', async () => {
  create({ size: 2 });
  const [a, b, c] = await Promise.all(['a', 'b', 'c'].map((name) => run({}, name)));
  expect(new Set([a.pid, b.pid, c.pid]).size).toBe(2);
  for (const [name, { pid }] of Object.entries({ b, a, c })) expect((await run({}, name)).pid).toBe(pid);
});

it('runs its processes at the lowest priority, among sessions too', async () => {
  create();
  const { pid } = await run();
  expect(getPriority(pid)).toBe(constants.priority.PRIORITY_LOW);
  // Linux lets other users change one session in a tenth of a second, so only root can count on it.
  const session = `/proc/${pid}/autogroup`;
  if (existsSync(session) && process.getuid() === 0) expect(readFileSync(session, 'utf8')).toMatch(/nice 19/);
});

it('hands its processes no secret', async () => {
  vi.stubEnv('PRIVATE_KEY', 'secret');
  create();
  expect((await run()).variables).not.toContain('PRIVATE_KEY');
});

it('names the time limit, and goes on to the next task', async () => {
  create({ timeLimitMs: 3000 });
  const [hung, next] = await Promise.allSettled([run({ hang: true }), run()]);
  expect(hung).toMatchObject({ reason: permanent('time limit of 3 s') });
  expect(next.status).toBe('fulfilled');
});

it('names the memory limit, and does not blame a task for what earlier ones kept', async () => {
  create();
  await expect(run({ keep: 1000 })).rejects.toMatchObject(permanent('memory limit of 128 MiB'));
  const first = await run({ keep: 90 });
  expect((await run({ keep: 90 })).pid).not.toBe(first.pid);
});

it('takes any other crash for one that a retry may mend', async () => {
  create();
  const error = await run({ exit: 3 }).catch((reason) => reason);
  expect([error.message, error.permanent]).toEqual(['The analysis process ended with status 3.', undefined]);
});

it('aborts a task that runs and one that waits', async () => {
  create();
  const signal = AbortSignal.timeout(100);
  const results = await Promise.allSettled([run({ hang: true }, 'a', signal), run({}, 'a', signal), run()]);
  expect(results).toMatchObject([{ reason: signal.reason }, { reason: signal.reason }, { status: 'fulfilled' }]);
});
