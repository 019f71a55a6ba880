import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppProcess, type Environment } from '../support/app-process.js';
import { LocalGitHub } from '../support/local-github/index.js';
import { startRedis } from '../support/redis.js';

/** A local GitHub, a data folder, perhaps a Redis, and the App's processes around them. */
export class Deployment {
  readonly folder = mkdtempSync(join(tmpdir(), 'deployment-'));
  readonly processes: AppProcess[] = [];

  private constructor(
    readonly github: LocalGitHub,
    readonly redis: Awaited<ReturnType<typeof startRedis>> | undefined,
  ) {}

  static async create(backEnd = 'sqlite'): Promise<Deployment> {
    return new Deployment(await LocalGitHub.start(), backEnd === 'redis' ? await startRedis() : undefined);
  }

  async start(command: 'serve' | 'worker', env: Environment = {}): Promise<AppProcess> {
    const app = await AppProcess.start(command, this.github, this.folder, { REDIS_URL: this.redis?.url, ...env });
    this.processes.push(app);
    return app;
  }

  /** Starts a process with exactly this environment, and does not wait for it. */
  spawn(command: 'serve' | 'worker', env: Environment): AppProcess {
    const app = new AppProcess(command, this.folder, env);
    this.processes.push(app);
    return app;
  }

  /** Every file in the data folder, which the App may be deleting from meanwhile. */
  files(folder = this.folder): string[] {
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
        entry.isDirectory() ? this.files(join(folder, entry.name)) : join(folder, entry.name),
      );
    } catch (error) {
      if (error.code === 'ENOENT') return [];
      throw error;
    }
  }

  async remove(): Promise<void> {
    await Promise.all(this.processes.map((app) => app.stop('SIGKILL')));
    await this.redis?.stop();
    await this.github.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
