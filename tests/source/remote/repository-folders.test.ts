import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { RepositoryFolders } from '../../../src/source/remote/repository-folders.js';

const MIB = 2 ** 20;
const never = new AbortController().signal;
let root: string;
let folders: RepositoryFolders;

beforeEach(async () => {
  root = mkdtempSync(join(tmpdir(), 'folders-'));
  folders = await RepositoryFolders.open(root, 2 * MIB);
});
afterEach(() => rmSync(root, { recursive: true }));

const write = (folder: string, bytes = MIB) => writeFileSync(join(folder, 'data'), Buffer.alloc(bytes));
const fill = (installation: number, repository: number, bytes?: number) =>
  folders.use([installation, repository], never, async (folder) => write(folder, bytes));
const kept = () =>
  readdirSync(root, { recursive: true })
    .filter((path) => path.includes('data'))
    .sort();

it('evicts the least recently used, also after a restart', async () => {
  for (const repository of [1, 2, 1, 3]) await fill(7, repository).then(() => sleep(2));
  expect(kept()).toEqual(['7/1/data', '7/3/data']);
  folders = await RepositoryFolders.open(root, 2 * MIB);
  await fill(8, 1);
  expect(kept()).toEqual(['7/3/data', '8/1/data']);
  expect(folders.bytes).toBe(2 * MIB);
});

it('never evicts a folder that is in use', async () => {
  await fill(7, 1);
  await folders.use([7, 1], never, async () => {
    await fill(7, 2);
    await fill(7, 3);
    expect(kept()).toEqual(['7/1/data', '7/3/data']);
  });
});

it('stops and deletes a repository that outgrows the budget, and spares the others', async () => {
  await fill(7, 1);
  const growing = folders.use([7, 2], never, async (folder, signal) => {
    write(folder, 3 * MIB);
    await once(signal, 'abort');
    throw signal.reason;
  });
  await expect(growing).rejects.toMatchObject({ permanent: true, message: expect.stringContaining('budget of 2 MiB') });
  expect(kept()).toEqual(['7/1/data']);
});

it('lends a folder to one user at a time, and lets one who waits leave', async () => {
  const controller = new AbortController();
  const second = vi.fn();
  await folders.use([7, 1], never, async () => {
    const waiting = folders.use([7, 1], controller.signal, second);
    controller.abort(new Error('Superseded'));
    await expect(waiting).rejects.toThrow('Superseded');
  });
  await fill(7, 1);
  expect(second).not.toHaveBeenCalled();
});

it('forgets a repository or an installation, after whoever is using it', async () => {
  await Promise.all([fill(7, 1, 1), fill(7, 12, 1), fill(71, 1, 1)]);
  await folders.forget(7, 1);
  expect(kept()).toEqual(['7/12/data', '71/1/data']);
  await Promise.all([fill(7, 2, 1), folders.forget(7)]);
  expect(readdirSync(root)).toEqual(['71']);
  expect(folders.bytes).toBe(1);
});
