import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';

/** In CI a missing server fails the tests that need it. Elsewhere they are skipped. */
export const hasRedis = Boolean(process.env.CI) || !spawnSync('redis-server', ['--version']).error;
if (!hasRedis) console.warn('redis-server is not installed, so the Redis tests are skipped.');

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(chosenPort?: number) {
  const port = chosenPort ?? (await freePort());
  const options = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', tmpdir()];
  const server = spawn('redis-server', options, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = new Promise((resolve) => server.once('exit', resolve));
  await new Promise<void>((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (chunk) => {
      output += chunk;
      if (output.includes('Ready to accept connections')) resolve();
    });
    server.once('error', reject).once('exit', () => reject(new Error(`redis-server did not start:\n${output}`)));
  });
  return {
    port,
    pid: server.pid,
    url: `redis://127.0.0.1:${port}`,
    async stop(): Promise<void> {
      server.kill('SIGKILL');
      await exited;
    },
  };
}
