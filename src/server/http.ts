import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import { SettingError } from './settings.js';

/** Resolves to true if it answered. */
export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export interface Listener {
  url: string;
  /** Lets requests that have begun end. */
  close(): Promise<void>;
}

/** Longer than load balancers keep a connection, so that they never send into one that is closing. */
const KEEP_ALIVE_MS = 75_000;
const REQUEST_TIMEOUT_MS = 30_000;
const CLOSE_GRACE_MS = 3000;

export function pathOf(request: IncomingMessage): string {
  return request.url?.split('?', 1)[0] ?? '/';
}

export function send(
  response: ServerResponse,
  status: number,
  body: string,
  type: string = 'text/plain; charset=utf-8',
): true {
  response.writeHead(status, { 'content-type': type, 'x-content-type-options': 'nosniff' }).end(body);
  return true;
}

export async function listen(host: string, port: number, handlers: Handler[], log: Logger): Promise<Listener> {
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_TIMEOUT_MS };
  const server = createServer(options, async (request, response) => {
    try {
      for (const handler of handlers) if (await handler(request, response)) return;
      send(response, 404, 'Not found\n');
    } catch (err) {
      log.error({ err }, 'A request failed');
      if (response.headersSent) response.end();
      else send(response, 500, 'Internal error\n');
    }
  });
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
  } catch (error) {
    throw new SettingError(
      `Cannot listen on port ${port} of ${host}: ${error instanceof Error ? error.message : error}`,
    );
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async close(): Promise<void> {
      const timer = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await once(server.close(), 'close');
      clearTimeout(timer);
    },
  };
}
