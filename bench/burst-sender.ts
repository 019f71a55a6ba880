import { createHmac } from 'node:crypto';
import { Agent, request } from 'node:http';
import type { WebhookEvent } from '../tests/support/local-github/index.js';

// A process of its own: the local GitHub blocks on git, and that wait must not count against the App.

export interface Burst {
  url: string;
  secret: string;
  connections: number;
  events: WebhookEvent[];
}

export interface Answer {
  status: number;
  milliseconds: number;
}

process.once('message', async ({ url, secret, connections, events }: Burst) => {
  const agent = new Agent({ keepAlive: true });
  const waiting = events.map(({ name, guid, payload }) => {
    const body = Buffer.from(JSON.stringify(payload));
    const headers = {
      'content-type': 'application/json',
      'x-github-event': name,
      'x-github-delivery': guid,
      'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    };
    return { body, headers };
  });
  const answers: Answer[] = [];

  async function sendUntilNoneWait(): Promise<void> {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const started = performance.now();
      const status = await new Promise<number>((resolve) => {
        request(url, { method: 'POST', agent, headers: next.headers, timeout: 10_000 })
          .on('response', (response) => response.resume().on('end', () => resolve(response.statusCode ?? 0)))
          .on('timeout', () => resolve(0))
          .on('error', () => resolve(0))
          .end(next.body);
      });
      answers.push({ status, milliseconds: performance.now() - started });
    }
  }

  process.send?.('ready');
  await new Promise((go) => process.once('message', go));
  await Promise.all(Array.from({ length: connections }, sendUntilNoneWait));
  process.send?.(answers, () => process.exit());
});
