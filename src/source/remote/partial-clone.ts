import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Remote, runGit } from './git-process.js';

/** Each fetch adds a pack. Starting afresh is the cheapest way to be rid of them and of old commits. */
const MAX_PACKS = 200;
const SEAL = 'wirecheck-seal-1';

/** A bare repository that holds only what its filter and the depth of its fetches let through. */
export class PartialClone {
  constructor(
    readonly folder: string,
    private readonly filter: string,
    private readonly remote: Remote,
    private readonly signal: AbortSignal,
  ) {}

  git(...args: string[]): Promise<string> {
    return runGit(this.folder, args, this.remote, this.signal);
  }

  /** Points the local refs `refs/wirecheck/<name>` at the given refs or commits of the remote. */
  async fetch(wanted: Record<string, string>, depth: number): Promise<void> {
    if (!(await this.isSound())) {
      await rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
      await this.git('init', '--quiet', '--bare', '--template=');
    }
    const refspecs = Object.entries(wanted).map(([name, source]) => `+${source}:refs/wirecheck/${name}`);
    const options = ['--quiet', '--no-tags', '--no-write-fetch-head', `--filter=${this.filter}`, `--depth=${depth}`];
    await this.git('fetch', ...options, 'origin', ...refspecs);
    await writeFile(join(this.folder, SEAL), JSON.stringify(await this.packs()));
  }

  /** The commits whose parents were not fetched. */
  async boundary(): Promise<Set<string>> {
    const listed = await readFile(join(this.folder, 'shallow'), 'utf8').catch(() => '');
    return new Set(listed.split('\n').filter(Boolean));
  }

  /** Git takes a lost object in a partial clone for one left out on purpose, so packs are checked against a record. */
  private async isSound(): Promise<boolean> {
    try {
      const sealed: string[] = JSON.parse(await readFile(join(this.folder, SEAL), 'utf8'));
      const present = new Set(await this.packs());
      return sealed.every((file) => present.has(file)) && present.size < MAX_PACKS * 2;
    } catch {
      return false;
    }
  }

  private async packs(): Promise<string[]> {
    const folder = join(this.folder, 'objects', 'pack');
    const names = (await readdir(folder)).filter((name) => /^pack-\w+\.(pack|idx)$/.test(name));
    return Promise.all(
      names.map(async (name) => {
        const { size, mtimeMs } = await stat(join(folder, name));
        return `${name} ${size} ${mtimeMs}`;
      }),
    );
  }
}
