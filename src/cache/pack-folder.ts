import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folder may be one that the user also keeps other files in, so only these names are ever touched. */
const OWN_NAME = /^facts-(\d{15})-[0-9a-f]{16}\.(pack|tmp)$/;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

export interface PackFile {
  name: string;
  size: number;
}

/** A folder of immutable pack files that processes share without locks. No method throws. */
export class PackFolder {
  constructor(private readonly directory: string) {}

  /** Newest first. */
  list(): PackFile[] {
    return this.ownNames('.pack').flatMap((name) => {
      const stats = attempt(() => statSync(join(this.directory, name)));
      return stats?.isFile() ? [{ name, size: stats.size }] : [];
    });
  }

  read(name: string): Buffer | undefined {
    return attempt(() => readFileSync(join(this.directory, name)));
  }

  /** Says whether the pack was written. Readers see all of it or none. */
  write(pack: Buffer): boolean {
    const [newest] = this.ownNames('.pack');
    const time = Math.max(Date.now(), newest === undefined ? 0 : timeOf(newest) + 1);
    const stem = `facts-${String(time).padStart(15, '0')}-${randomBytes(8).toString('hex')}`;
    try {
      // Facts quote the source, which may be private.
      mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      writeFileSync(join(this.directory, `${stem}.tmp`), pack, { mode: 0o600, flag: 'wx' });
      renameSync(join(this.directory, `${stem}.tmp`), join(this.directory, `${stem}.pack`));
      return true;
    } catch {
      this.remove(`${stem}.tmp`);
      return false;
    }
  }

  remove(name: string): void {
    attempt(() => rmSync(join(this.directory, name)));
  }

  /** Removes the half-written files of processes that died. */
  removeAbandoned(): void {
    for (const name of this.ownNames('.tmp')) if (Date.now() - timeOf(name) > ABANDONED_AFTER_MS) this.remove(name);
  }

  private ownNames(extension: string): string[] {
    const names = attempt(() => readdirSync(this.directory)) ?? [];
    return names
      .filter((name) => OWN_NAME.test(name) && name.endsWith(extension))
      .sort()
      .reverse();
  }
}

function timeOf(name: string): number {
  return Number(OWN_NAME.exec(name)?.[1]);
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
