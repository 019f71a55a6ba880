import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type LocalGitHub, waitFor } from './local-github/index.js';

const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export type Environment = Record<string, string | undefined>;

/** The built `wirecheck serve` or `wirecheck worker`, with `folder` as its working and data folder. */
export class AppProcess {
  /** Standard output and standard error together. */
  output = '';
  /** Its exit status, or the signal that ended it. */
  readonly ended: Promise<number | string | null>;
  url = '';
  private readonly child;
  private running = true;

  constructor(command: 'serve' | 'worker', folder: string, env: Environment) {
    const { PATH, NODE_OPTIONS } = process.env;
    this.child = spawn(process.execPath, [COMMAND, command], {
      cwd: folder,
      env: { PATH, NODE_OPTIONS, PORT: '0', WIRECHECK_WORKER_PORT: '0', WIRECHECK_DATA_DIR: folder, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
      });
    }
    this.ended = new Promise((resolve) =>
      this.child.once('close', (status, signal) => {
        this.running = false;
        resolve(status ?? signal);
      }),
    );
  }

  /** Starts it against a local GitHub, which then sends its webhooks to a server. */
  static async start(command: 'serve' | 'worker', github: LocalGitHub, folder: string, env: Environment = {}) {
    const app = new AppProcess(command, folder, { ...github.env, ...env });
    [, app.url = ''] = await app.says(/"url":"(http[^"]+)"/);
    if (command === 'serve') github.webhooks.url = `${app.url}/api/github/webhooks`;
    return app;
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get logs(): Record<string, unknown>[] {
    return this.output
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
  }

  says(pattern: RegExp): Promise<RegExpExecArray> {
    return waitFor(
      () => `${pattern} in:\n${this.output}`,
      () => {
        const match = pattern.exec(this.output);
        if (!match && !this.running) throw new Error(`wirecheck ended:\n${this.output}`);
        return match;
      },
    );
  }

  async get(path: string): Promise<{ status: number; type: string | null; text: string }> {
    const response = await fetch(this.url + path);
    return { status: response.status, type: response.headers.get('content-type'), text: await response.text() };
  }

  /** The sum of the series whose name and labels start with `prefix`. */
  async metric(prefix: string): Promise<number> {
    const lines = (await this.get('/metrics')).text.split('\n').filter((line) => line.startsWith(prefix));
    return lines.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  /** Waits until the queue is empty. */
  async idle(timeoutMs?: number): Promise<void> {
    const empty = async () => (await this.metric('wirecheck_queue_jobs{')) === 0;
    await waitFor(() => `an empty queue:\n${this.output.slice(-4000)}`, empty, timeoutMs);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<number | string | null> {
    this.child.kill(signal);
    return this.ended;
  }
}
