import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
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
const MAX_ACCEPTS_IN_A_ROW = 64;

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

/**
 * Node accepts one connection in each turn of its event loop, so in a burst new ones would wait for seconds behind
 * the requests of those already open. The returned function lets a request wait until the accepting is done.
 */
function acceptFirst(server: Server): () => Promise<void> | undefined {
  let accepted = 0;
  let accepting: Promise<void> | undefined;
  async function untilQuiet(): Promise<void> {
    await nextTurn();
    for (let seen = 0; seen < accepted && seen < MAX_ACCEPTS_IN_A_ROW; await nextTurn()) seen = accepted;
    accepted = 0;
    accepting = undefined;
  }
  server.on('connection', () => {
    accepted++;
    accepting ??= untilQuiet();
  });
  return () => accepting;
}

export async function listen(host: string, port: number, handlers: Handler[], log: Logger): Promise<Listener> {
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: REQUEST_TIMEOUT_MS };
  const server = createServer(options, async (request, response) => {
    await whileAccepting();
    try {
      for (const handler of handlers) if (await handler(request, response)) return;
      send(response, 404, 'Not found\n');
    } catch (err) {
      log.error({ err }, 'A request failed');
      if (response.headersSent) response.end();
      else send(response, 500, 'Internal error\n');
    }
  });
  const whileAccepting = acceptFirst(server);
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
