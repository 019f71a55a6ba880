import { lstat, mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { PermanentError } from './errors.js';

const WATCH_EVERY_MS = 1000;

/** A folder for each repository, at `<root>/<installation id>/<repository id>`, all under one disk budget. */
export class RepositoryFolders {
  /** Least recently used first. */
  private readonly sizes = new Map<string, number>();
  private readonly queues = new Map<string, Promise<unknown>>();

  private constructor(
    private readonly root: string,
    private readonly budget: number,
  ) {}

  static async open(root: string, budgetInBytes: number): Promise<RepositoryFolders> {
    const folders = new RepositoryFolders(root, budgetInBytes);
    const found = [];
    for (const installation of await children(root)) {
      for (const folder of await children(installation)) {
        found.push({ folder, used: (await stat(folder)).mtimeMs, size: await sizeOf(folder) });
      }
    }
    for (const { folder, size } of found.sort((a, b) => a.used - b.used)) folders.sizes.set(folder, size);
    return folders;
  }

  get bytes(): number {
    let total = 0;
    for (const size of this.sizes.values()) total += size;
    return total;
  }

  /** Lends a folder to one user at a time. Their signal also aborts if the folder outgrows the whole budget. */
  use<T>(
    [installationId, repositoryId]: [number, number],
    signal: AbortSignal,
    work: (folder: string, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const folder = join(this.root, String(installationId), String(repositoryId));
    return this.exclusively(folder, signal, async () => {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      const overflow = new AbortController();
      const measure = async (): Promise<void> => {
        const size = await sizeOf(folder);
        if (size > this.budget) overflow.abort(this.tooLarge());
        this.sizes.delete(folder);
        this.sizes.set(folder, size);
      };
      let measuring = Promise.resolve();
      const watch = setInterval(() => {
        measuring = measuring.then(measure);
      }, WATCH_EVERY_MS);
      try {
        return await work(folder, AbortSignal.any([signal, overflow.signal]));
      } finally {
        clearInterval(watch);
        await measuring.then(measure);
        // Records the order of use for the next start.
        await utimes(folder, new Date(), new Date()).catch(() => {});
        await (overflow.signal.aborted ? this.remove(folder) : this.evict());
      }
    });
  }

  /** Deletes one repository's folder, or all of an installation's. */
  async forget(installationId: number, repositoryId?: number): Promise<void> {
    const target = join(this.root, String(installationId), String(repositoryId ?? ''));
    const known = new Set([...this.sizes.keys(), ...this.queues.keys()]);
    for (const folder of known) {
      if (`${folder}${sep}`.startsWith(`${target}${sep}`)) await this.discard(folder);
    }
    await this.remove(target);
  }

  private tooLarge(): PermanentError {
    const mebibytes = Math.round(this.budget / 2 ** 20);
    return new PermanentError(`The repository does not fit the disk budget of ${mebibytes} MiB (WIRECHECK_DISK_MB).`);
  }

  private async evict(): Promise<void> {
    for (const folder of [...this.sizes.keys()]) {
      if (this.bytes <= this.budget) return;
      if (!this.queues.has(folder)) await this.discard(folder);
    }
  }

  private discard(folder: string): Promise<void> {
    return this.exclusively(folder, undefined, () => this.remove(folder));
  }

  private async remove(folder: string): Promise<void> {
    this.sizes.delete(folder);
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private exclusively<T>(folder: string, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      const leave = (): void => reject(signal?.reason);
      signal?.addEventListener('abort', leave);
      const turn: Promise<unknown> = (this.queues.get(folder) ?? Promise.resolve())
        .then(() => {
          signal?.removeEventListener('abort', leave);
          signal?.throwIfAborted();
          return work();
        })
        .finally(() => this.queues.get(folder) === turn && this.queues.delete(folder))
        .then(resolve, reject);
      this.queues.set(folder, turn);
    });
  }
}

async function children(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).map((name) => join(folder, name));
}

/** Files come and go while git works. One that has gone counts as nothing. */
async function sizeOf(path: string): Promise<number> {
  const stats = await lstat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  const sizes = await Promise.all((await children(path)).map(sizeOf));
  return sizes.reduce((sum, size) => sum + size, 0);
}
